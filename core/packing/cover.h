/* Searches a listing for one option for each bin, within the supply of items and the limits. */
#ifndef MKP_COVER_H
#define MKP_COVER_H

#include "model/run.h"
#include "packing/listing.h"

/* Both offer the run every packing that they find, and from then on seek only a better one. */

/* True if the search was complete: no packing in the scope reaches the listing's target and beats
 * the run's. */
bool cover_exhaust(struct run *run, const struct listing *listing, int64_t work_limit);

/* Follows only the likeliest choices, ever more of them. True if that happened to be all. */
bool cover_seek(struct run *run, const struct listing *listing, int64_t work_limit);

#endif
