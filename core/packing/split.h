/* Splits a selection of items among the knapsacks, filling one after another as exactly as it can
 * (after Pisinger's MULKNAP). With many items to a knapsack this packs the whole selection at once.
 */
#ifndef MKP_SPLIT_H
#define MKP_SPLIT_H

#include "packing/selection.h"

/* Places what it can of the selection. Style 0 is the likeliest to
 * succeed; each other style is a different random variation. The residual's groups must be current.
 */
void split_selection(struct budget *budget, struct residual *residual,
                     const struct selection *selection, uint64_t style);

#endif
