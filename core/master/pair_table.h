/* The most valuable pair of items within each weight, out of a sample of all pairs. With it,
 * heuristic pricing completes a pattern by three items for the cost of two, which is what large
 * weights need: there, few sets come close enough to filling a knapsack. */
#ifndef MKP_PAIR_TABLE_H
#define MKP_PAIR_TABLE_H

#include "support/arithmetic.h"
#include "support/budget.h"

struct pair {
    int64_t weight;
    float value;
    int32_t one; /* of its two items; 0 if the value is 0 */
};

struct pair_table {
    struct pair *best; /* for each bucket of weights; the first is for no weight at all */
    int32_t buckets;
    int shift;
};

/* By rising weight. */
struct priced_items {
    int32_t count;
    int64_t *weight;
    float *value;
};

/* Allocates from the budget. False if there is not the memory, which is no failure. */
bool pair_table_build(struct budget *budget, const struct priced_items *items, int64_t room,
                      uint64_t *random, struct pair_table *table);

static inline const struct pair *pair_table_within(const struct pair_table *table, int64_t room) {
    const struct pair *pair = &table->best[min64((room >> table->shift) + 1, table->buckets - 1)];
    return pair - (pair->weight > room);
}

#endif
