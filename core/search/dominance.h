/* Within a weight class, an optimal packing takes copies by falling profit: otherwise a swap would
 * gain. */
#ifndef MKP_DOMINANCE_H
#define MKP_DOMINANCE_H

#include "model/residual.h"

/* Obliges the items that are better than a packed one, and bars those that are worse than one left
 * out. False proves that no optimal packing is left. */
bool dominance_fix(struct budget *budget, struct residual *residual);

/* Whether a selection of a residual with nothing placed takes its copies so. */
bool dominance_allows(const struct residual *residual, const int32_t *copies);

#endif
