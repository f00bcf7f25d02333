/* The bounded knapsack as a 0-1 one: an item's copies are bundled in bundles of 1, 2, 4, ... and a
 * remainder, so that every number of copies that fits is a sum of distinct bundles. */
#ifndef MKP_KNAPSACK_BUNDLES_H
#define MKP_KNAPSACK_BUNDLES_H

#include "knapsack/question.h"

struct bundle {
    int64_t value, weight; /* of all its copies */
    int32_t item, copies;
};

struct bundles {
    struct bundle *at;
    int64_t count;
};

/* The densities 0 and infinity. */
#define WORTHLESS ((struct bundle){.value = 0, .weight = 1})
#define PRICELESS ((struct bundle){.value = 1, .weight = 0})

/* Leaves out whatever has no positive value or cannot fit. False when out of memory. */
bool bundles_from_items(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                        struct bundles *bundles);

/* The greatest common divisors; 1 for no bundles. */
int64_t bundles_weight_step(struct bundles bundles);
int64_t bundles_value_step(struct bundles bundles);

/* Whether `a` has strictly more value for its weight than `b`. */
static inline bool bundle_is_denser(const struct bundle *a, const struct bundle *b) {
    return (wide)a->value * b->weight > (wide)b->value * a->weight;
}

#endif
