/* Fills a huge capacity to the last unit from four short frontiers, after Wagner's generalised
 * birthday algorithm. Proves nothing, but a full knapsack often meets the bound.
 *
 * Two frontiers of n states give n pairs that weigh just under half of the spare capacity, about n
 * times closer together than the states were; the other two give n pairs just over the other half.
 * Matching these is as good as trying n^3 sets: weights of 10^9 take n near 4,000.
 */
#ifndef MKP_KNAPSACK_FOUR_LIST_H
#define MKP_KNAPSACK_FOUR_LIST_H

#include "knapsack/core.h"

/* Looks for a full knapsack with four frontiers of about this length. Needs the sides. */
void four_list_fill(struct core *core, int64_t length);

#endif
