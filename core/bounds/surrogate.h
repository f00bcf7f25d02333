/* The surrogate bound, S: whole items, in one knapsack as large as all together.
 *
 * Whatever a packing holds fits that knapsack. It costs one knapsack problem.
 */
#ifndef MKP_SURROGATE_H
#define MKP_SURROGATE_H

#include "knapsack/knapsack.h"
#include "model/run.h"

/* Writes the best selection found: the copies of each item. False when out of memory. */
bool surrogate_bound(struct run *run, struct knapsack_effort effort, int32_t *selection);

#endif
