/* One bounded knapsack, in exact integers: the subproblem of every bound.
 *
 * Whenever it is stopped, an answer holds a feasible selection and a proven upper bound. Memory is
 * never proportional to a huge capacity.
 */
#ifndef MKP_KNAPSACK_KNAPSACK_H
#define MKP_KNAPSACK_KNAPSACK_H

#include "knapsack/question.h"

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
