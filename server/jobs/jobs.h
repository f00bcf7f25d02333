/* Jobs, as the rest of the daemon sees them: a store, its clerk, and a runner unless --role api. */
#ifndef MKPD_JOBS_H
#define MKPD_JOBS_H

#include "jobs/feeds.h"
#include "pool/pool.h"

/* As of the last second, or the last few if the store has stalled. */
struct store_status {
    bool up;
    char trouble[STORE_TROUBLE_SIZE];
    struct store_census census;
};

/* NULL after saying why on standard error; `misused` is then set if a flag is at fault. This and
 * jobs_free block for as long as the store does. */
struct jobs *jobs_new(sd_event *loop, const struct settings *settings, bool *misused);

void jobs_send(struct jobs *jobs, struct errand *errand);
bool jobs_follow(struct jobs *jobs, const char *id, struct follower *follower);

/* Hints that spare this node the wait for its next poll of the store. */
void jobs_note_submitted(struct jobs *jobs);
void jobs_note_stopped(struct jobs *jobs, const char *id); /* cancelled or deleted */

const char *jobs_store_name(const struct jobs *jobs);
const struct store_status *jobs_store_status(const struct jobs *jobs);
const struct pool *jobs_pool(const struct jobs *jobs); /* NULL if this node runs none */

/* Returns running jobs to the queue; jobs_are_quiet says when that is done. */
void jobs_wind_down(struct jobs *jobs);
bool jobs_are_quiet(const struct jobs *jobs);

/* Waits for the errands under way. Accepts NULL. */
void jobs_free(struct jobs *jobs);

#endif
