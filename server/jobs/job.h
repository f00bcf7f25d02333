/* A job's record: all that is stored about it, apart from its request and its report. */
#ifndef MKPD_JOB_H
#define MKPD_JOB_H

#include "runtime/buffers.h"
#include "runtime/identifier.h"
#include "task/task.h"

enum job_state {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_FINISHED,
    JOB_CANCELLED,
    JOB_FAILED,
    JOB_STATE_COUNT
};

struct job {
    char id[IDENTIFIER_SIZE];
    enum task_kind task; /* TASK_BOUNDS or TASK_SOLVE */
    enum job_state state;
    int64_t created_at, started_at, finished_at; /* unix_milliseconds(); 0 until it happens */
    int attempts, crashes;
    bool cancel_requested;
    char holder[IDENTIFIER_SIZE];      /* names the attempt that may write; empty if none may */
    char fingerprint[IDENTIFIER_SIZE]; /* of a request sent with an Idempotency-Key, else empty */

    struct buffer summary; /* JSON: the report up to its packing; empty while there is none */
    double gap;            /* the report's; over 2 while it lacks a packing */
    struct buffer error;   /* JSON: a problem document, once the job has failed */

    uint64_t revision; /* the store's; changes with every update */
};

static inline bool job_has_ended(const struct job *job) { return job->state >= JOB_FINISHED; }

/* The names are the API's, and are also what is stored. An unknown one gives JOB_STATE_COUNT. */
const char *job_state_name(enum job_state state);
enum job_state job_state_named(const char *name);
const char *job_task_name(enum task_kind task);

/* Frees the buffers and zeroes the record. */
void job_clear(struct job *job);

/* Writes the job as the API shows it. With no `report` the member is left out; an empty one is
 * null. The report's stop_reason is set to agree with the job's state. */
void job_write(const struct job *job, struct buffer *report, struct buffer *out);

/* Writes the data of a progress event; the job must have a summary. */
void job_write_progress(const struct job *job, struct buffer *out);

#endif
