/* Searches an enumeration for one pattern for each knapsack, within the supply of items and the
 * limits. */
#ifndef MKP_EXACT_COVER_H
#define MKP_EXACT_COVER_H

#include "model/run.h"
#include "search/pattern_enumeration.h"

/* Offers the run every packing that it finds, and from then on seeks only a better one. True proves
 * that no packing in the residual reaches the enumeration's target and beats the run's. */
bool exact_cover_search(struct run *run, const struct enumeration *enumeration, int64_t work_limit);

#endif
