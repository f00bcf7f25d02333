/* A first packing under rules, at the prices of the resources. */
#ifndef MKP_PRICED_GREEDY_H
#define MKP_PRICED_GREEDY_H

#include "master/resource_prices.h"

/* Writes a packing that keeps every knapsack's rules, though it may leave out items that are
 * required or needed. */
void priced_greedy(struct budget *budget, const struct resource_prices *prices, int32_t *packing);

/* Copies a packing without the items whose needs it does not meet. Allocates from the budget; NULL
 * when out of memory. */
int32_t *packing_within_needs(struct budget *budget, const struct problem *problem,
                              const int32_t *packing);

#endif
