/* What follows from the number of pieces that a scope can hold. */
#ifndef MKP_COUNT_H
#define MKP_COUNT_H

#include "model/scope.h"

/* The most further pieces that the total room holds. */
int32_t count_most_pieces(struct budget *budget, const struct scope *scope);

/* Where the scope fixes the number of pieces, they must be nearly the lightest. Returns the most
 * room that they can leave unused, or -1 if they do not fit. */
int64_t count_narrow(struct budget *budget, struct scope *scope);

#endif
