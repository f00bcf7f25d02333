/* Narrows a residual by what one knapsack of its total room could earn. */
#ifndef MKP_SURROGATE_FIXING_H
#define MKP_SURROGATE_FIXING_H

#include "model/residual.h"

/* Obliges the copies without which the target is out of reach, and bars those with which it is.
 * False if it is out of reach in any case. */
bool surrogate_fix(struct budget *budget, struct residual *residual, int64_t target);

#endif
