/* A packing in the order of the input: a place for every copy of every item. Places are numbered:
 * 0 for left out, then every copy of every knapsack. */
#ifndef MKP_PLACEMENT_H
#define MKP_PLACEMENT_H

#include "instance/scaling.h"

enum { NO_PLACE = 0 };

/* From a packing of the problem, with the weightless items added. If weights were rounded, they are
 * left out, and it may not really fit: refit is due. False when out of memory. */
bool placement_from_packing(const struct scaling *scaling, const int32_t *packing,
                            int32_t *place_of_copy);

/* The other way, dropping the items that are not in the problem. False when out of memory. */
bool placement_to_packing(const struct scaling *scaling, const int32_t *place_of_copy,
                          int32_t *packing);

struct decimal_sum placement_profit(const mkp_instance *instance, const int32_t *place_of_copy);

#endif
