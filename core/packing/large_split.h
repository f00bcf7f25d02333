/* Splits a selection whose weights are too large for exact fills to turn up by chance. */
#ifndef MKP_LARGE_SPLIT_H
#define MKP_LARGE_SPLIT_H

#include "packing/selection.h"

/* Whether the selection has few copies of each weight. */
bool weights_are_varied(struct budget *budget, const struct residual *residual,
                        const struct selection *selection);

/* Whether the selection's weights are large, even in units of their common factor, and varied. */
bool large_split_suits(struct budget *budget, const struct residual *residual,
                       const struct selection *selection);

/* Places what it can of the selection, as closely as that much work allows. Each style is another
 * random variation. The residual's groups must be current. Returns how many knapsacks waste more
 * than their share of the slack. */
int32_t large_split(struct budget *budget, struct residual *residual,
                    const struct selection *selection, uint64_t style, int64_t work_limit);

#endif
