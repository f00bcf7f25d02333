/* Bundles by falling density, sorted only as far as somebody looks: a quicksort put off.
 *
 * Cuts divide the array into runs. The runs are in order; the bundles within one need not be.
 * Refining moves bundles only within their run, and all comparisons are exact.
 */
#ifndef MKP_KNAPSACK_PARTIAL_SORT_H
#define MKP_KNAPSACK_PARTIAL_SORT_H

#include "knapsack/bundles.h"

struct partial_sort {
    struct bundles bundles;
    uint8_t *cut; /* bundles.count + 1 flags: whether a run starts here */
};

/* The densest bundles that fit whole, up to the first that does not: the critical bundle. */
struct prefix {
    int64_t count, weight, value;
};

static inline struct bundle critical_bundle(struct bundles bundles, struct prefix prefix) {
    return prefix.count < bundles.count ? bundles.at[prefix.count] : WORTHLESS;
}

/* Sets the cuts: everywhere if the bundles are sorted already, otherwise at the two ends. */
void partial_sort_start(struct partial_sort order);

/* The end of the run that starts at `first`, and the start of the one that ends before `end`. */
int64_t partial_sort_run_end(struct partial_sort order, int64_t first);
int64_t partial_sort_run_start(struct partial_sort order, int64_t end);

/* Cuts a run of two or more bundles into shorter ones. */
void partial_sort_refine(struct budget *budget, struct partial_sort order, int64_t first,
                         int64_t end);

/* Extends a prefix (zero at first) to a capacity, in linear time; finishes even when stopped. */
void partial_sort_extend_prefix(struct budget *budget, struct partial_sort order, int64_t capacity,
                                struct prefix *prefix);

#endif
