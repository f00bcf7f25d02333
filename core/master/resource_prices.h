/* Prices on the resources of each type of knapsack: roughly the duals of the linear relaxation of a
 * problem with rules. They give the master its first multipliers, and guide the first packing. */
#ifndef MKP_RESOURCE_PRICES_H
#define MKP_RESOURCE_PRICES_H

#include "model/filling.h"

struct resource_prices {
    const struct problem *problem;
    double *of_unit; /* a row of resources for each type */
    double *of_item; /* its least price in any type, or infinity if it fits none */
};

/* Allocates from the budget; false when out of memory. The filling is empty. Where no item names a
 * knapsack, or the search would take too long, every type gets the pooled prices, one for each
 * resource. */
bool resource_prices_find(struct budget *budget, const struct filling *empty, const double *pooled,
                          struct resource_prices *prices);

/* The loss, and the price of what the item uses. */
double resource_prices_of(const struct resource_prices *prices, int32_t item,
                          const struct terms *terms);

#endif
