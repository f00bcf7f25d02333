/* The linear bound, C: items may be cut, and all knapsacks are one.
 *
 * Every packing is such a solution, and the best one takes items by falling profit / weight until
 * one no longer fits whole. It costs one pass over the sorted items.
 */
#ifndef MKP_LINEAR_H
#define MKP_LINEAR_H

#include "model/run.h"

/* The first item with a copy that does not fit whole. Its ratio, e, is the multiplier of capacity.
 */
struct critical {
    int32_t item;           /* item_count if all fit */
    int64_t profit, weight; /* e in lowest terms; 0 / 1 if all fit */
};

/* Rounded down and up. */
struct linear_value {
    fine below, above;
};

/* `copies` has a number for each item: all, or only those that fit some knapsack. */
struct critical linear_critical(const struct problem *problem, const int32_t *copies);
struct linear_value linear_value(const struct problem *problem, const int32_t *copies);

void linear_bound(struct run *run);

/* The paper's closed-form multipliers: min(p, e w) for each item. */
void linear_multipliers(const struct problem *problem, const int32_t *copies, double *multipliers);

#endif
