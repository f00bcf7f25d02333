/* Narrows a residual without losing any packing that reaches a target. */
#ifndef MKP_REDUCTIONS_H
#define MKP_REDUCTIONS_H

#include "bounds/presolve.h"
#include "master/master.h"

/* Obliges the copies that would lose too much if left out, and bars those that would if packed, at
 * the multipliers of a master that is not combined. */
void reduce_by_reduced_profits(const struct master *master, struct residual *residual,
                               int64_t target);

/* The most room that a packing which reaches the target can leave unused. */
int64_t reduce_most_waste(struct budget *budget, const struct residual *residual, int64_t target);

#endif
