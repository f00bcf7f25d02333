/* Turns the master's mix of patterns into a packing, or part of one. Patterns go in by how much the
 * mix uses them, each into the tightest knapsack. */
#ifndef MKP_ROUNDING_H
#define MKP_ROUNDING_H

#include "master/master.h"
#include "model/run.h"

/* Places all the patterns that it can, and then whatever fits. Tries after the first take them in
 * a somewhat random order. */
void rounding_offer(struct run *run, const struct master *master, int tries);

/* Fills and closes up to `count` knapsacks of a copy of the master's residual, in an order with
 * that much noise on the levels. Returns how many. */
int32_t rounding_fix(const struct master *master, int32_t count, double noise, uint64_t *random,
                     struct residual *residual);

/* The same, but each pattern goes in as often as its level says, less the margin. */
int32_t rounding_fix_bulk(const struct master *master, int32_t margin, uint64_t *random,
                          struct residual *residual);

#endif
