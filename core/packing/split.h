/* Splits a selection of items among the bins, filling one after another as exactly as it can
 * (after Pisinger's MULKNAP). With many items to a bin this packs the whole selection at once. */
#ifndef MKP_SPLIT_H
#define MKP_SPLIT_H

#include "packing/choice.h"

/* Places what it can of the choice. Style 0 is the likeliest to
 * succeed; each other style is a different random variation. The scope's groups must be current. */
void split_choice(struct budget *budget, struct scope *scope, const struct choice *choice,
                  uint64_t style);

#endif
