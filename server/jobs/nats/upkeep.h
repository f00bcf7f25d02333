/* An API node's chores: expiry, and mending what a node that died between two writes left behind.
 * Each is safe for several nodes to do at once. */
#ifndef MKPD_NATS_UPKEEP_H
#define MKPD_NATS_UPKEEP_H

#include "jobs/nats/catalog.h"
#include "jobs/nats/layout.h"

struct upkeep {
    struct link *link;
    const struct layout *layout;
    struct catalog *catalog;
    uint64_t tickets_checked_up_to; /* a serial */
    uint64_t chunk_in_use;          /* the oldest chunk, as last found to belong to a job */
    double chunk_checked_at;
};

/* Does what it can by `deadline`. The layout must have been surveyed, and then the catalog brought
 * up to date. A chore that fails is left for the next time. */
void upkeep_do(struct upkeep *upkeep, int64_t expiry, double deadline);

#endif
