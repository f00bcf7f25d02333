/* Column generation without the simplex method, for masters that are large or dear to price.
 *
 * A round is a few dozen sweeps of the augmented Lagrangian, and then heuristic pricing. Exact
 * pricing, which alone gives a bound, gets a fixed share of the work. If progress stalls, lp_solve
 * finishes from the columns and multipliers at hand. */
#ifndef MKP_FIRST_ORDER_H
#define MKP_FIRST_ORDER_H

#include "master/heuristic_pricing.h"

/* Whether the master is of that kind. */
bool first_order_suits(const struct master *master);

/* Takes the center as the duals. The master should have a packing's columns. */
void first_order_start(struct master *master);

/* After that, takes what it can from a master of the same rows and groups. */
void first_order_resume(struct master *master, const struct master *other);

/* One round, with no bound. */
void first_order_round(struct heuristic_pricing *heuristic);

/* Rounds until the goal is reached or the work is spent, or the master is handed to lp_solve. */
void first_order_iterate(struct master *master, struct master_goal goal, int64_t started);

#endif
