/* Multipliers at which few patterns lie within the gap.
 *
 * Column generation ends at a vertex. Where the knapsacks are all but full, that prices items by
 * weight alone, and every exact fill loses nothing, though hardly any can be part of a mix. The
 * analytic centre of the duals tells them apart, and can cut a list of millions to thousands. */
#ifndef MKP_INTERIOR_MULTIPLIERS_H
#define MKP_INTERIOR_MULTIPLIERS_H

#include "search/pattern_enumeration.h"

/* The pricing has been evaluated at the multipliers. Moves them, and evaluates it again; false when
 * out of memory. It only proposes: any multipliers give a complete list. */
bool interior_multipliers_find(struct pricing *pricing, int64_t target, double *multipliers);

#endif
