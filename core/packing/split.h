/* Splits a selection of items among the bins, filling one after another as exactly as it can
 * (after Pisinger's MULKNAP). With many items to a bin this packs the whole selection at once. */
#ifndef MKP_SPLIT_H
#define MKP_SPLIT_H

#include "model/scope.h"

/* Places what it can of `wanted`, and says whether that was all. Style 0 is the likeliest to
 * succeed; each other style is a different random variation. The scope's groups must be current. */
bool split_selection(struct budget *budget, struct scope *scope, const int32_t *wanted,
                     uint64_t style);

#endif
