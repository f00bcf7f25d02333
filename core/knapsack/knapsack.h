/* One bounded knapsack, in exact integers: the subproblem of every bound.
 *
 * Whenever it is stopped, an answer holds a feasible selection and a proven upper bound. Memory is
 * never proportional to a huge capacity.
 */
#ifndef MKP_KNAPSACK_KNAPSACK_H
#define MKP_KNAPSACK_KNAPSACK_H

#include "support/arithmetic.h"
#include "support/budget.h"

/* In any order. Weights are positive. Items with no copies or no positive value are never picked.
 * The positive values, copies counted, add up to at most 2^62, and so do the weights. */
struct knapsack_items {
    int32_t count;
    const int64_t *value, *weight;
    const int32_t *copies;
};

struct pick {
    int32_t item, copies;
};

struct knapsack_answer {
    int64_t value; /* of the picks */
    int64_t upper; /* value <= optimum <= upper */
    int32_t pick_count;
    struct pick *picks; /* each item at most once, in any order; allocated from the budget */
};

/* When to settle for less than a proven optimum. All zero asks for one. */
struct knapsack_effort {
    double tolerance;   /* enough once upper - value <= tolerance * upper */
    int64_t work_limit; /* for the whole call, in the units of budget_spend; 0 for none */
};

/* Short of memory, both give up with a gap and leave the budget running. A stop is noticed within
 * a millisecond of work, or a few passes over the items if that is longer.
 * Both return false, with the answers undefined, only when there is no memory to give one. */
bool knapsack_solve(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                    struct knapsack_effort effort, struct knapsack_answer *answer);

/* The same items in each of several rising capacities; one table serves all where it is cheaper. */
bool knapsack_solve_each(struct budget *budget, const struct knapsack_items *items,
                         const int64_t *capacities, int32_t capacity_count,
                         struct knapsack_effort effort, struct knapsack_answer *answers);

#endif
