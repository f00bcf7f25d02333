/* Narrows a scope without losing any packing that reaches a target. */
#ifndef MKP_REDUCE_H
#define MKP_REDUCE_H

#include "master/oracle.h"

/* Shrinks each bin's room to the most that the items can fill, and regroups. */
void reduce_rooms(struct budget *budget, struct scope *scope);

/* Limits the copies of each item by asking what one knapsack of the total room could earn without
 * them, or with more. False if the target is out of reach. */
bool reduce_by_pool(struct budget *budget, struct scope *scope, int64_t target);

/* Obliges the items that would lose too much if left out, at the prices that the oracle (which is
 * not pooled) has just evaluated. */
void reduce_by_margins(const struct oracle *oracle, struct scope *scope, int64_t target);

/* The most room that a packing which reaches the target can leave unused. */
int64_t reduce_most_waste(struct budget *budget, const struct scope *scope, int64_t target);

#endif
