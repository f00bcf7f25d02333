/* Narrows a residual without losing any packing that reaches a target. */
#ifndef MKP_REDUCTIONS_H
#define MKP_REDUCTIONS_H

#include "master/master.h"

/* What one knapsack of a reduction is worth. */
struct knapsack_effort reduce_effort(const struct residual *residual);

/* Shrinks each knapsack's room to the most that the items can fill, and regroups. */
void reduce_rooms(struct budget *budget, struct residual *residual);

/* Obliges the items that would lose too much if left out, at the multipliers of a master that is
 * not combined. */
void reduce_by_reduced_profits(const struct master *master, struct residual *residual,
                               int64_t target);

/* The most room that a packing which reaches the target can leave unused. */
int64_t reduce_most_waste(struct budget *budget, const struct residual *residual, int64_t target);

#endif
