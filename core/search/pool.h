/* Narrows a scope by what one knapsack of its total room could earn. */
#ifndef MKP_SEARCH_POOL_H
#define MKP_SEARCH_POOL_H

#include "model/scope.h"

/* Obliges the copies without which the target is out of reach, and bars those with which it is.
 * False if it is out of reach in any case. */
bool pool_narrow(struct budget *budget, struct scope *scope, int64_t target);

#endif
