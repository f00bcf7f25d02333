/* Keeps the store within --max-stored, and clear of the limits of NATS.
 *
 * A cluster whose servers are past their limit elects no leader, and so cannot even delete. New
 * jobs may therefore fill three quarters of what NATS allows, and accepted ones seven eighths.
 */
#ifndef MKPD_NATS_SPACE_H
#define MKPD_NATS_SPACE_H

#include "jobs/nats/layout.h"

enum space_use { SPACE_NEW_JOB, SPACE_ACCEPTED_JOB };

/* Sizes are of one copy of the store. */
struct space {
    struct link *link;
    struct layout *layout;
    size_t max_stored;

    size_t fits, too_much; /* what NATS would reserve is between these; both 0 until measured */
    size_t quota_left; /* of the account's quota, by its other streams; SIZE_MAX if it has none */
    double measured_at, measure_at;
};

/* Asks NATS for its limits, if that is due. Call it straight after a survey. */
void space_measure(struct space *space);

/* Counts `size` bytes as written, provided that there is room for `wanted`, which includes them.
 * Else STORE_OVER_CAP or STORE_FULL. */
enum store_result space_take(struct space *space, enum space_use use, size_t size, size_t wanted);

/* Writes a warning if NATS allows new jobs less than --max-stored does. */
void space_warn(const struct space *space, char warning[STORE_TROUBLE_SIZE]);

#endif
