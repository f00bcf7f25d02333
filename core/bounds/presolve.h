/* Reductions that lose no packing and no pattern, and so leave the optimum and G as they are. */
#ifndef MKP_PRESOLVE_H
#define MKP_PRESOLVE_H

#include "knapsack/knapsack.h"
#include "model/residual.h"

/* What one knapsack of a reduction is worth. */
struct knapsack_effort reduce_effort(const struct residual *residual);

/* Shrinks each knapsack's room to the most that the items can fill, and regroups. */
void reduce_rooms(struct budget *budget, struct residual *residual);

/* A copy of the problem as sent with its rooms reduced, and with weight classes if they are few.
 * Allocates from the budget; false when out of memory. */
bool presolve_residual(struct budget *budget, const struct residual *sent,
                       struct residual *reduced);

#endif
