/* Turns a solution of G's master into one of D's, with no LP.
 *
 * That needs the items' usage as a mix of selections that each fit the total room. Picture the mix
 * as a row of vessels: each item, heavy ones first, is poured into the share of them that is least
 * loaded, and what would overflow is lost. With some room to spare nothing is. */
#ifndef MKP_WATER_FILLING_H
#define MKP_WATER_FILLING_H

#include "model/residual.h"

/* `usage` has each item's copies in fixed point, and is cut down to what such a mix holds. */
void water_fill(struct budget *budget, const struct problem *problem, fine *usage);

#endif
