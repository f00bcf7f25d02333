/* Completes states with bundles from outside the window, to fill the capacity long before the
 * frontier would: two lists of n states hold n^2 sets, and one sweep finds the best of them
 * (Horowitz and Sahni). This is what closes knapsacks whose values follow their weights. */
#ifndef MKP_KNAPSACK_MEET_IN_MIDDLE_H
#define MKP_KNAPSACK_MEET_IN_MIDDLE_H

#include "knapsack/core.h"

/* Tries every state with every single flip outside the window. */
void meet_single_flips(struct core *core);

/* Tries every state with every state of a second frontier, over the next flips, grown for about
 * this much work. Closes the search if those were all the flips. */
void meet_in_middle(struct core *core, int64_t work);

#endif
