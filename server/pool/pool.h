/* Worker processes behind a bounded queue, driven by the front's event loop.
 *
 * Every order that is accepted ends exactly once, whatever happens to its worker. A worker that
 * dies, overruns its time limit or ignores a cancel is replaced.
 */
#ifndef MKPD_POOL_H
#define MKPD_POOL_H

#include "runtime/buffers.h"
#include "runtime/settings.h"

#include <sys/queue.h>
#include <systemd/sd-event.h>

/* Seconds to wind up after a cancel, when someone is waiting for the worker and when not. */
#define POOL_SHORT_GRACE 0.1
#define POOL_LONG_GRACE 5.0

enum order_outcome {
    ORDER_ANSWERED,  /* the worker gave its final reply */
    ORDER_CANCELLED, /* taken off the queue, or its worker was killed for not winding up */
    ORDER_OVERRAN,   /* its worker was killed for passing the time limit */
    ORDER_CRASHED    /* its worker died */
};

/* The worker's latest reply. An order that ends unanswered keeps its last progress report, with a
 * stop_reason that says why; `status` is 0 if there was none. */
struct answer {
    int status;
    char content_type[64];
    struct buffer body; /* the order's owner frees it */
    mkp_summary summary;
    enum task_kind kind; /* after validate_only, what the job resolves to */
};

struct order {
    /* Set by the owner, who keeps the order and its parcel in place until `ended` is called. */
    enum task_kind kind;
    bool validate_only, wants_csv;
    const struct buffer *parcel;
    void (*progressed)(struct order *order); /* may be NULL */
    void (*ended)(struct order *order);
    void *owner;

    /* Set by the pool. */
    enum order_outcome outcome;
    struct answer answer;
    struct worker *worker; /* NULL while queued */
    int false_starts;
    TAILQ_ENTRY(order) queue;
};

struct pool_shape {
    const char *name; /* for the log and the metrics */
    size_t workers, max_queue;
    int niceness;
};

struct pool_counts {
    const char *name;
    size_t workers, busy, queued;
    unsigned long restarts;
};

/* NULL, with errno set, unless every worker started. */
struct pool *pool_new(sd_event *loop, const struct settings *settings, struct pool_shape shape);

/* Ends what orders remain as cancelled, and waits for the workers to go. Accepts NULL. */
void pool_free(struct pool *pool);

/* False when the queue is full. Never ends the order before returning. */
bool pool_submit(struct pool *pool, struct order *order);

/* A queued order ends before this returns; a running one within `grace` seconds. */
void pool_cancel(struct pool *pool, struct order *order, double grace);
void pool_cancel_all(struct pool *pool, double grace);

struct pool_counts pool_count(const struct pool *pool);

#endif
