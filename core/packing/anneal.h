/* Local search that gets a whole choice into the bins when nearly all must be filled exactly. */
#ifndef MKP_ANNEAL_H
#define MKP_ANNEAL_H

#include "packing/choice.h"

/* `scope` is `start` with part of the choice placed, and ends with as much as the search placed.
 * Pieces may be traded for others that `start` allows, never at a loss of profit. */
void anneal_choice(struct budget *budget, const struct scope *start, const struct choice *choice,
                   struct scope *scope, int64_t work_limit);

#endif
