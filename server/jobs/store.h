/* Where jobs are kept: records with compare-and-set, their requests and reports, and a queue.
 *
 * A store knows nothing of a job's life, which is lifecycle.c's, and several daemons may share one.
 * All calls come from one thread, never the event loop's, so they may block; a store that knows it
 * is cut off should fail at once. A write that gives STORE_UNAVAILABLE may or may not have been
 * made. Cancels and progress reach other nodes by being written to the record, which those poll.
 */
#ifndef MKPD_STORE_H
#define MKPD_STORE_H

#include "jobs/job.h"
#include "runtime/settings.h"

enum store_result {
    STORE_OK,
    STORE_ABSENT,     /* no such job, or nothing to claim */
    STORE_CONFLICT,   /* the id is taken, or the record has changed since it was read */
    STORE_OVER_CAP,   /* a new job would pass --max-stored */
    STORE_FULL,       /* no room on the disk */
    STORE_TOO_LARGE,  /* the request or report would not fit however much room there was */
    STORE_UNAVAILABLE /* anything else; the store's `trouble` says what */
};

/* The right to run a job. It lapses if its node dies, and the job can then be claimed again. */
struct lease {
    char id[IDENTIFIER_SIZE];
    struct buffer parcel; /* the request, which the caller frees; empty if the job has ended */
    bool exhausted;       /* too many leases on this job have lapsed: it is to fail, not to run */
    union {               /* the store's own */
        void *pointer;
        int descriptor;
    } handle;
};

enum lease_end {
    LEASE_DONE,   /* the job has ended or is gone: take it off the queue */
    LEASE_RETURN, /* let it be claimed again, at once */
    LEASE_DROP    /* someone else may hold it by now: only free the handle */
};

struct job_page {
    /* Asked for: the newest `limit` jobs in `state` (JOB_STATE_COUNT for any) that are older than
     * `cursor` (0 for no such bound). */
    enum job_state state;
    uint64_t cursor;
    size_t limit;

    /* Given: newest first, in the caller's array, and the next page's cursor or 0. */
    struct job *jobs;
    size_t count;
    uint64_t next_cursor;
};

enum { STORE_TROUBLE_SIZE = 200 };

struct store_census {
    size_t jobs[JOB_STATE_COUNT];
    size_t bytes;
    char warning[STORE_TROUBLE_SIZE]; /* of a store that works, but not as its operator expects */
};

/* A back end embeds this as its first member. Records and buffers to fill come in empty, and the
 * caller frees them whatever the result. */
struct store {
    const struct store_operations *operations;
    const char *name;                 /* for the log: a path or a URL, with no secret in it */
    char trouble[STORE_TROUBLE_SIZE]; /* why the last call failed */
};

struct store_operations {
    /* Records and queues a new job, durably. A taken id is STORE_CONFLICT even past the cap. */
    enum store_result (*create)(struct store *, const struct job *job, const struct buffer *parcel);

    /* Unless `report` is NULL, it gets the report that belongs to this revision, if there is one.
     */
    enum store_result (*read)(struct store *, const char *id, struct job *job,
                              struct buffer *report);

    /* Replaces the record, and with it the report unless that is NULL, provided that the stored
     * revision is still job->revision. Once the job has ended, this is durable and the request may
     * be dropped. The cap does not apply: an accepted job may finish. */
    enum store_result (*update)(struct store *, const struct job *job, const struct buffer *report);

    enum store_result (*remove)(struct store *, const char *id);
    enum store_result (*list)(struct store *, struct job_page *page);

    /* Leases the longest-waiting job that no one holds, without waiting for one. It may give a job
     * that has since ended or gone, but none whose record is yet to be written. */
    enum store_result (*claim)(struct store *, struct lease *lease);

    /* Called several times a second while a job runs. NULL if leases need no renewing. */
    void (*renew)(struct store *, struct lease *lease);

    /* Called once for each lease. If it fails, the lease lapses. */
    void (*release)(struct store *, struct lease *lease, enum lease_end end);

    /* Called every second, and decides /readyz: removes jobs that ended before `expiry`, in
     * unix_milliseconds(), and counts the rest. It fails if jobs could not be kept or run. */
    enum store_result (*tend)(struct store *, int64_t expiry, struct store_census *census);

    void (*close)(struct store *);
};

/* The back ends; the second needs MKPD_WITH_NATS. Each gives NULL after saying on standard error
 * why it can never work. `misused` is set if the fault is in a flag, or in a file that one names.
 */
struct store *sqlite_store_open(const struct settings *settings);
struct store *nats_store_open(const struct settings *settings, bool *misused);

#endif
