/* The verifier's own knapsack solver, in exact integers. */
#ifndef MKP_INVENTORY_H
#define MKP_INVENTORY_H

#include "support/arithmetic.h"
#include "support/budget.h"

/* Some items, taken together. */
struct lot {
    int64_t weight, value;
};

static inline struct lot lot_sum(struct lot a, struct lot b) {
    return (struct lot){a.weight + b.weight, a.value + b.value};
}

struct goods {
    struct lot each;
    int64_t copies;
};

/* A 0-1 knapsack's items, by falling value / weight. lots[-1] has an infinite ratio and
 * lots[count] a ratio of 0. */
struct inventory {
    int64_t count;
    struct lot *lots;
    struct lot *before; /* before[k] is the sum of lots 0 to k - 1 */
    int64_t unit;       /* weights are in this unit, which divides all those given */
};

/* A knapsack that a sum counts `times` times. Its optimum is proven to lie in [least, most]. */
struct term {
    int64_t capacity, times;
    int64_t least, most;
};

/* Weights and values are positive, and each add up to at most 2^62. Overwrites `goods`, and
 * allocates from the budget; false when out of memory. */
bool inventory_build(struct budget *budget, struct goods *goods, int64_t count,
                     int64_t largest_capacity, struct inventory *inventory);

/* Starts the bracket from the greedy and the fractional solutions. */
void inventory_bracket(const struct inventory *inventory, struct term *term);

/* Finds the optimum, or proves that it is at most `enough`, unless that takes more than `effort`
 * states or the budget stops. */
void inventory_search(struct budget *budget, const struct inventory *inventory, struct term *term,
                      int64_t enough, int64_t effort);

/* Bounds every term from one table, unless the budget stops; exactly, if the largest capacity needs
 * no more than `most_cells`. The capacities rise. */
void inventory_tabulate(struct budget *budget, const struct inventory *inventory,
                        struct term *terms, int32_t term_count, int64_t most_cells);

#endif
