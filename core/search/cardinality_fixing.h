/* What follows from the number of copies that a residual can hold. */
#ifndef MKP_CARDINALITY_FIXING_H
#define MKP_CARDINALITY_FIXING_H

#include "model/residual.h"

/* The most further copies that the total room holds. */
int32_t cardinality_most(struct budget *budget, const struct residual *residual);

/* Where the residual fixes the number of copies, they must be nearly the lightest. Returns the most
 * room that they can leave unused, or -1 if they do not fit. */
int64_t cardinality_fix(struct budget *budget, struct residual *residual);

#endif
