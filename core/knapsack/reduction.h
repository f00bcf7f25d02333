/* What is left of a knapsack once the bundles that cannot flip are fixed. Every set that reaches
 * the core's goal is the fixed bundles plus a set of the reduction. */
#ifndef MKP_KNAPSACK_REDUCTION_H
#define MKP_KNAPSACK_REDUCTION_H

#include "knapsack/core.h"

struct reduction {
    struct bundles bundles; /* each fits; may be reordered */
    int64_t capacity, fixed_value;
    struct pick *picks;    /* room for a set of the bundles */
    struct pick *clearing; /* the flips that leave only the fixed bundles */
    int32_t clearing_count;
};

/* False when there is no room. The caller releases the memory. */
bool reduction_collect(const struct core *core, struct reduction *reduction);

/* Makes the set in `picks`, which is worth this much, the core's best if it is better. */
void reduction_offer(struct core *core, const struct reduction *reduction, int64_t value,
                     int32_t pick_count);

/* Closes the search with a table, if that takes no more than this much work. */
void reduction_tabulate(struct core *core, const struct reduction *reduction, int64_t work);

#endif
