/* Narrows a scope without losing any packing that reaches a target. */
#ifndef MKP_REDUCE_H
#define MKP_REDUCE_H

#include "master/master.h"

/* Shrinks each bin's room to the most that the items can fill, and regroups. */
void reduce_rooms(struct budget *budget, struct scope *scope);

/* Limits the copies of each item by asking what one knapsack of the total room could earn without
 * them, or with more. False if the target is out of reach. */
bool reduce_by_pool(struct budget *budget, struct scope *scope, int64_t target);

/* The most further pieces that the total room holds. */
int32_t reduce_most_pieces(struct budget *budget, const struct scope *scope);

/* Where the scope fixes the number of pieces, they must be nearly the lightest. Returns the most
 * room that they can leave unused, or -1 if they do not fit. */
int64_t reduce_by_count(struct budget *budget, struct scope *scope);

/* Obliges the items that would lose too much if left out, at the prices of a master that is not
 * pooled. */
void reduce_by_margins(const struct master *master, struct scope *scope, int64_t target);

/* The most room that a packing which reaches the target can leave unused. */
int64_t reduce_most_waste(struct budget *budget, const struct scope *scope, int64_t target);

#endif
