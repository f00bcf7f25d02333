/* Runs jobs on this node: claims as many as it has workers, and stores what comes of them. */
#ifndef MKPD_RUNNER_H
#define MKPD_RUNNER_H

#include "jobs/feeds.h"
#include "pool/pool.h"

/* NULL, with errno set, if it cannot start. It uses the loop and the clerk of `feeds`. */
struct runner *runner_new(const struct settings *settings, struct feeds *feeds);

/* Looks for a job now rather than at the next poll. */
void runner_look(struct runner *runner);

/* Stops the job if it is running here, without waiting to learn of the cancel from the store. */
void runner_cancel(struct runner *runner, const char *id);

/* Claims no more, and returns running jobs to the queue with their best reports. */
void runner_wind_down(struct runner *runner);
bool runner_is_quiet(const struct runner *runner);

const struct pool *runner_pool(const struct runner *runner);

/* In this order, with clerk_free between them to store the last reports. */
void runner_stop_workers(struct runner *runner);
void runner_free(struct runner *runner);

#endif
