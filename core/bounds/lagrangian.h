/* The Lagrangian bound, L, at the paper's multipliers: max(0, p - e w) for each item.
 *
 * An item may go into every knapsack, but pays its multiplier each time and is refunded once, so a
 * true packing loses nothing. It costs one knapsack problem for each capacity, or one shared table.
 */
#ifndef MKP_LAGRANGIAN_H
#define MKP_LAGRANGIAN_H

#include "knapsack/knapsack.h"
#include "model/run.h"

void lagrangian_bound(struct run *run, struct knapsack_effort effort);

#endif
