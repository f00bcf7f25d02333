/* Items of equal weight, which can take each other's place in any packing.
 *
 * Where weights are few, the master has a row for each class and not for each item, and the search
 * takes the copies of a class strictly by falling profit. Both need that nothing but weight decides
 * whether an item fits. */
#ifndef MKP_WEIGHT_CLASSES_H
#define MKP_WEIGHT_CLASSES_H

#include "model/problem.h"

struct weight_classes {
    int32_t count;
    int32_t *leader; /* for each item: the most profitable of its class, which stands for it */
    int32_t *next;   /* for each item: the next by falling profit, or NO_ITEM */
};

/* Allocates from the budget; NULL when out of memory. */
struct weight_classes *weight_classes_of(struct budget *budget, const struct problem *problem);

#endif
