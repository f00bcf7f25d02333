/* Narrows a scope without losing any packing that reaches a target. */
#ifndef MKP_REDUCE_H
#define MKP_REDUCE_H

#include "master/master.h"

/* What one knapsack of a reduction is worth. */
struct knapsack_effort reduce_effort(const struct scope *scope);

/* Shrinks each bin's room to the most that the items can fill, and regroups. */
void reduce_rooms(struct budget *budget, struct scope *scope);

/* Obliges the items that would lose too much if left out, at the prices of a master that is not
 * pooled. */
void reduce_by_margins(const struct master *master, struct scope *scope, int64_t target);

/* The most room that a packing which reaches the target can leave unused. */
int64_t reduce_most_waste(struct budget *budget, const struct scope *scope, int64_t target);

#endif
