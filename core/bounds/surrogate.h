/* The surrogate bound, S: whole items, in one knapsack as large as all together.
 *
 * Whatever a packing holds fits that knapsack. It costs one knapsack problem.
 */
#ifndef MKP_SURROGATE_H
#define MKP_SURROGATE_H

#include "knapsack/knapsack.h"
#include "model/run.h"

/* Narrows a bracket on the best selection from these copies. If that finds a better one, and
 * `selection` is given, it gets the copies of each item. */
void surrogate_solve(struct run *run, const int32_t *copies, struct knapsack_effort effort,
                     struct bracket *bracket, int32_t *selection);

#endif
