/* Linear relaxations, in exact integers: upper bounds, and proofs that a bundle can stay as it is.
 */
#ifndef MKP_KNAPSACK_RELAXATION_H
#define MKP_KNAPSACK_RELAXATION_H

#include "knapsack/meter.h"
#include "knapsack/partial_sort.h"

/* A dual solution: a multiplier for a unit of weight, as a fraction, and a multiplier for each
 * copy. */
struct relaxation {
    int64_t rate_value, rate_weight;
    int64_t count_multiplier;
    wide scaled_bound; /* the bound times rate_weight */
};

/* The fractional knapsack, given the prefix for this capacity. */
struct relaxation relax_linear(struct prefix prefix, struct bundle critical, int64_t capacity);

/* The fractional solution holds between k and k + 1 copies. Improves two relaxations, which start
 * as the linear one: that of the sets of at most k copies, and that of the others. Either is left
 * alone once its bound is below `goal`. */
void relax_cardinality(struct meter meter, struct bundles bundles, struct prefix prefix,
                       int64_t capacity, int64_t goal, struct relaxation sides[2]);

/* Rounded down, but not below 0. */
static inline int64_t relaxation_bound(const struct relaxation *relaxation) {
    if (relaxation->scaled_bound < 0) return 0;
    return (int64_t)(relaxation->scaled_bound / relaxation->rate_weight);
}

/* How far a flip (see frontier.h) lowers the scaled bound; if negative, not at all. */
static inline wide relaxation_loss(const struct relaxation *relaxation, struct bundle flip) {
    wide net_value = flip.value - relaxation->count_multiplier * flip.copies;
    return (wide)flip.weight * relaxation->rate_value - net_value * relaxation->rate_weight;
}

/* False proves that no set with this flip reaches the goal. */
static inline bool relaxation_allows(const struct relaxation *relaxation, struct bundle flip,
                                     int64_t goal) {
    wide loss = relaxation_loss(relaxation, flip);
    return relaxation->scaled_bound - (loss > 0 ? loss : 0) >= (wide)goal * relaxation->rate_weight;
}

#endif
