/* The two moves of the local search. Each needs a flawed knapsack, and returns the work that it
 * took. */
#ifndef MKP_MOVE_H
#define MKP_MOVE_H

#include "packing/layout.h"

/* Frees a dozen copies from a few flawed and a few sound knapsacks, lists every subset that would
 * fill one of them, and draws a combination at random, favouring those that settle the most urge.
 */
int64_t move_refill(struct layout *layout);

/* Swaps some copies of flawed knapsacks for spares that earn as much and fit the slack. */
int64_t move_trade(struct layout *layout);

#endif
