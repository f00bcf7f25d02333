/* Searches a listing for one option for each bin, within the supply of items and the limits. */
#ifndef MKP_COVER_H
#define MKP_COVER_H

#include "model/run.h"
#include "packing/listing.h"

/* Offers the run every packing that it finds, and from then on seeks only a better one. True if the
 * search was complete: no packing in the scope reaches the listing's target and beats the run's. */
bool cover_search(struct run *run, const struct listing *listing, int64_t work_limit);

#endif
