/* The instance as the algorithms see it: integers, with equal items and equal knapsacks merged.
 *
 * Merging changes none of the five bounds. Every item here has a positive profit and weight, though
 * it may fit no knapsack; a capacity may be 0. Each number is at most 2^53, each total at most
 * 2^62.
 *
 * A problem with rules has its weights and capacities there instead, and its entries in no order.
 */
#ifndef MKP_PROBLEM_H
#define MKP_PROBLEM_H

#include "model/rules.h"
#include "support/budget.h"

struct problem {
    const struct rules *rules; /* NULL for the plain problem */

    /* Kinds of item, by falling profit / weight; equal ratios by falling weight. */
    int32_t item_count;
    int64_t *profit, *weight;
    int32_t *copies; /* at least 1 */

    /* Types of knapsack, by rising capacity. */
    int32_t type_count;
    int64_t *capacity;
    int32_t *quantity; /* how many have that size; at least 1 */

    /* Single copies of items ("copies") and single knapsacks ("knapsacks") are numbered in those
     * orders. Both arrays have one more entry, which holds the count. */
    int32_t *first_copy, *first_knapsack;
    int32_t copy_count, knapsack_count;

    int64_t total_profit, total_capacity;

    /* Multipliers are integers in units of 1 / multiplier_scale of a profit step. This is the
     * largest power of ten (at least 1) that keeps each scaled profit below 10^15, so that it
     * survives being printed and read back, and their total at most 2^60. */
    int64_t multiplier_scale;
};

/* Whether the knapsacks are so many, for the kinds of item, that an LP costs less than anything
 * that visits them one by one. */
static inline bool problem_is_bulk(const struct problem *problem) {
    double rows = problem->item_count + problem->type_count;
    return problem->knapsack_count > tuning.bulk_knapsacks + tuning.bulk_per_pair * rows * rows;
}

/* What every packing earns beside its profit; see rules.h. */
static inline int64_t problem_offset(const struct problem *problem) {
    return problem->rules ? problem->rules->offset : 0;
}

/* Writes the capacity of each knapsack. */
static inline void problem_capacities(const struct problem *problem, int64_t *capacities) {
    for (int32_t type = 0; type < problem->type_count; type++)
        for (int32_t knapsack = problem->first_knapsack[type];
             knapsack < problem->first_knapsack[type + 1]; knapsack++)
            capacities[knapsack] = problem->capacity[type];
}

/* In a packing, which gives each copy its knapsack: the copy is left out. */
enum { UNPACKED = -1 };

/* Entries in any order, within the limits above. NULL for `copies` or `knapsacks` means one of
 * each. Items with no positive profit, no weight or no copies are left out. */
struct problem_source {
    int32_t item_count;
    const int64_t *profit, *weight;
    const int32_t *copies;
    int32_t knapsack_entries;
    const int64_t *capacity;
    const int32_t *quantity;
};

/* Where each entry of the source went. Its copies are consecutive copies, or knapsacks. */
struct problem_origin {
    int32_t *first_copy, *first_knapsack; /* LEFT_OUT for an entry that is not in the problem */
};

enum { LEFT_OUT = -1, NO_ITEM = -1 };

/* Allocates from the budget, even a stopped one; false when out of memory. `origin` may be NULL. */
bool problem_build(struct budget *budget, const struct problem_source *source,
                   struct problem *problem, struct problem_origin *origin);

#endif
