/* A job's life, as changes to its stored record. These block, so they run on the clerk's thread.
 *
 *     queued -> running -> finished | cancelled | failed        running -> queued -> cancelled
 *
 * An ended job never changes again, and only the latest attempt can write to a running one.
 */
#ifndef MKPD_LIFECYCLE_H
#define MKPD_LIFECYCLE_H

#include "jobs/store.h"

/* One go at running a job. */
struct attempt {
    struct lease lease;
    char holder[IDENTIFIER_SIZE];
    enum task_kind task;
};

enum attempt_end {
    ATTEMPT_CONTINUES,
    ATTEMPT_COMPLETED,   /* with its final report */
    ATTEMPT_REFUSED,     /* with a problem document in place of one */
    ATTEMPT_CANCELLED,   /* by the user */
    ATTEMPT_INTERRUPTED, /* by the daemon's stopping */
    ATTEMPT_CRASHED
};

struct attempt_news {
    enum attempt_end end;
    struct buffer text; /* the report or refusal; may be empty */
    double gap;
};

/* Stores a new job. If `key`, which may be NULL, has been used, this gives that job and its report
 * instead, or STORE_CONFLICT if that was for another request. */
enum store_result lifecycle_submit(struct store *store, enum task_kind task,
                                   const struct buffer *parcel, const char *key, struct job *job,
                                   struct buffer *report);

/* Ends a queued job, and asks a running one's node to end it. Gives the record as it was left. */
enum store_result lifecycle_cancel(struct store *store, const char *id, struct job *job);

/* Claims a job and marks it as running. STORE_ABSENT when there is none to run. */
enum store_result lifecycle_start(struct store *store, struct attempt *attempt);

/* Stores the news, if any, and gives the record as it was left. STORE_ABSENT means that the job is
 * no longer this attempt's. A report that can never be stored is dropped; if it was the final one,
 * the job fails. */
enum store_result lifecycle_advance(struct store *store, struct attempt *attempt,
                                    const struct attempt_news *news, struct job *job);

/* Gives up the lease, in the way that the job's record calls for. */
void lifecycle_release(struct store *store, struct attempt *attempt);

#endif
