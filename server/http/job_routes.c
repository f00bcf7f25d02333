/* The routes that act on one job. Each sends the clerk an errand and replies when it comes back. */
#include "http/handlers.h"

#include "jobs/jobs.h"
#include "jobs/lifecycle.h"
#include "runtime/clock.h"

#include <stdio.h>
#include <stdlib.h>

/* How long a cancel waits to reply with the ended job, before it settles for 202. */
static const double CANCEL_WAIT_SECONDS = 2;

enum { MAX_KEY_SIZE = 255 };

struct job_call {
    struct exchange *exchange;
    struct errand errand;
    struct job job;
    struct buffer report;

    struct order check; /* these two for a submission */
    const char *key;
    struct follower follower; /* these two for a cancel */
    double wait_until;
};

void refuse_for_store(struct exchange *exchange, enum store_result result) {
    if (result == STORE_ABSENT)
        exchange_refuse(exchange, 404, "job_not_found",
                        "there is no such job; it may have been deleted, or have expired");
    else if (result == STORE_CONFLICT)
        exchange_refuse(exchange, 422, "idempotency_key_reused",
                        "this Idempotency-Key was used for a different request");
    else if (result == STORE_OVER_CAP)
        exchange_refuse(exchange, 503, "store_full",
                        "the stored jobs would pass the limit of %zu bytes (--max-stored raises "
                        "it); delete some, or wait for them to expire",
                        exchange->service->settings->max_stored);
    else if (result == STORE_TOO_LARGE)
        exchange_refuse(exchange, 413, "too_large",
                        "the request is larger than the job store can hold");
    else if (result == STORE_FULL)
        exchange_refuse(exchange, 503, "disk_full", "the job store's disk is full");
    else
        exchange_refuse(exchange, 503, "store_unavailable",
                        "the job store is unavailable; the daemon's log says why");
}

/* NULL after refusing. */
static struct job_call *new_call(struct exchange *exchange) {
    struct job_call *call = calloc(1, sizeof *call);
    if (call)
        call->exchange = exchange;
    else
        exchange_refuse_for_memory(exchange);
    exchange->owner = call;
    return call;
}

static struct job_call *new_call_on_job(struct exchange *exchange) {
    if (*exchange->job_id) return new_call(exchange);
    refuse_for_store(exchange, STORE_ABSENT);
    return NULL;
}

static void free_call(struct job_call *call) {
    job_clear(&call->job);
    buffer_free(&call->report);
    free(call);
}

static void ask(struct job_call *call, enum store_result (*work)(struct errand *, struct store *),
                void (*done)(struct errand *)) {
    call->exchange->interrupted = NULL;
    call->errand = (struct errand){.work = work, .done = done, .owner = call};
    jobs_send(call->exchange->service->jobs, &call->errand);
}

/* True, with the call refused and freed, if its errand failed. */
static bool failed(struct job_call *call) {
    if (call->errand.result == STORE_OK) return false;
    refuse_for_store(call->exchange, call->errand.result);
    free_call(call);
    return true;
}

static void reply_with_job(struct job_call *call, int status) {
    struct buffer body = {0};
    job_write(&call->job, &call->report, &body);
    buffer_add_char(&body, '\n');
    exchange_reply(call->exchange, status, "application/json", body);
    free_call(call);
}

/* ---- Submitting: a worker checks the request, then the store takes it. ---- */

static enum store_result submit(struct errand *errand, struct store *store) {
    struct job_call *call = errand->owner;
    return lifecycle_submit(store, call->check.answer.kind, &call->exchange->parcel, call->key,
                            &call->job, &call->report);
}

static void submitted(struct errand *errand) {
    struct job_call *call = errand->owner;
    struct exchange *exchange = call->exchange;
    if (failed(call)) return;
    char location[sizeof "/v1/jobs/" + IDENTIFIER_SIZE];
    snprintf(location, sizeof location, "/v1/jobs/%s", call->job.id);
    memcpy(exchange->job_id, call->job.id, sizeof exchange->job_id);
    exchange_add_header(exchange, "Location", location);
    reply_with_job(call, 202);
    jobs_note_submitted(exchange->service->jobs);
}

static void checked(struct order *order) {
    struct job_call *call = order->owner;
    if (order->outcome == ORDER_ANSWERED && order->answer.status == 200) {
        buffer_free(&order->answer.body);
        ask(call, submit, submitted);
    } else {
        reply_with_answer(call->exchange, order);
        free_call(call);
    }
}

static void check_interrupted(struct exchange *exchange) {
    struct job_call *call = exchange->owner;
    pool_cancel(exchange->service->checks, &call->check, POOL_LONG_GRACE);
}

void post_job(struct exchange *exchange) {
    const char *key = exchange_header(exchange, "Idempotency-Key");
    if (key && (!*key || strlen(key) > MAX_KEY_SIZE)) {
        exchange_refuse(exchange, 400, "invalid_idempotency_key",
                        "an Idempotency-Key has 1 to %d bytes", MAX_KEY_SIZE);
        return;
    }
    struct job_call *call = new_call(exchange);
    if (!call) return;
    call->key = key;
    call->check = (struct order){.kind = TASK_JOB,
                                 .validate_only = true,
                                 .parcel = &exchange->parcel,
                                 .ended = checked,
                                 .owner = call};
    exchange->interrupted = check_interrupted;
    if (pool_submit(exchange->service->checks, &call->check)) return;
    refuse_for_queue(exchange);
    free_call(call);
}

/* ---- Reading and deleting. ---- */

static enum store_result fetch(struct errand *errand, struct store *store) {
    struct job_call *call = errand->owner;
    job_clear(&call->job);
    return store->operations->read(store, call->exchange->job_id, &call->job, &call->report);
}

static void fetched(struct errand *errand) {
    struct job_call *call = errand->owner;
    if (failed(call)) return;
    const struct service *service = call->exchange->service;
    if (service->buffered == 0 || exchange_may_hold(call->exchange, call->report.size)) {
        reply_with_job(call, 200);
    } else {
        exchange_refuse_for_buffers(call->exchange);
        free_call(call);
    }
}

void get_job(struct exchange *exchange) {
    struct job_call *call = new_call_on_job(exchange);
    if (call) ask(call, fetch, fetched);
}

static enum store_result forget(struct errand *errand, struct store *store) {
    return store->operations->remove(store, ((struct job_call *)errand->owner)->exchange->job_id);
}

static void forgotten(struct errand *errand) {
    struct job_call *call = errand->owner;
    if (failed(call)) return;
    jobs_note_stopped(call->exchange->service->jobs, call->exchange->job_id);
    exchange_reply_static(call->exchange, 204, NULL, NULL, 0);
    free_call(call);
}

void delete_job(struct exchange *exchange) {
    struct job_call *call = new_call_on_job(exchange);
    if (call) ask(call, forget, forgotten);
}

/* ---- Cancelling: ask, follow the job until it ends, then fetch it. ---- */

static void fetched_after_cancel(struct errand *errand) {
    struct job_call *call = errand->owner;
    if (!failed(call)) reply_with_job(call, job_has_ended(&call->job) ? 200 : 202);
}

static void stop_waiting(struct exchange *exchange) {
    struct job_call *call = exchange->owner;
    feeds_leave(&call->follower);
    ask(call, fetch, fetched_after_cancel);
}

static void watch_cancel(struct follower *follower, enum store_result result,
                         const struct job *job) {
    struct job_call *call = follower->owner;
    if (result != STORE_OK || job_has_ended(job) || steady_seconds() > call->wait_until)
        stop_waiting(call->exchange);
}

static enum store_result request_cancel(struct errand *errand, struct store *store) {
    struct job_call *call = errand->owner;
    return lifecycle_cancel(store, call->exchange->job_id, &call->job);
}

static void cancel_requested(struct errand *errand) {
    struct job_call *call = errand->owner;
    struct exchange *exchange = call->exchange;
    struct jobs *jobs = exchange->service->jobs;
    if (failed(call)) return;
    jobs_note_stopped(jobs, exchange->job_id);
    call->follower = (struct follower){.told = watch_cancel, .owner = call};
    call->wait_until = steady_seconds() + CANCEL_WAIT_SECONDS;
    if (!job_has_ended(&call->job) && !exchange->service->stopping &&
        jobs_follow(jobs, exchange->job_id, &call->follower))
        exchange->interrupted = stop_waiting;
    else
        ask(call, fetch, fetched_after_cancel);
}

/* A job that runs here is stopped first, so that a busy store does not keep it running. */
void cancel_job(struct exchange *exchange) {
    struct job_call *call = new_call_on_job(exchange);
    if (!call) return;
    jobs_note_stopped(exchange->service->jobs, exchange->job_id);
    ask(call, request_cancel, cancel_requested);
}
