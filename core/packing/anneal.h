/* Local search that gets a whole selection into the bins when nearly all must be filled exactly. */
#ifndef MKP_ANNEAL_H
#define MKP_ANNEAL_H

#include "packing/choice.h"

/* `scope` has part of the selection placed, beyond what `start` has; `selection` is the copies to
 * add to `start`, and fits its total room. The search may trade pieces for others that `start`
 * allows, never losing profit. On success it returns true with `scope` holding the packing. */
bool anneal_choice(struct budget *budget, const struct scope *start, const struct choice *choice,
                   struct scope *scope, int64_t work_limit);

#endif
