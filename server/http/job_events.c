/* A job's server-sent events. Something is sent every second, so a quiet job is not mistaken for a
 * dead one. A subscriber that reads slowly misses progress, but never `done`. */
#include "http/handlers.h"

#include "jobs/jobs.h"
#include "runtime/clock.h"

#include <stdlib.h>

static const double PULSE_SECONDS = 1;

struct subscriber {
    struct follower follower;
    struct exchange *exchange;
    struct job seen; /* as last read */
    double next_pulse;
};

static void unsubscribe(struct subscriber *subscriber) {
    feeds_leave(&subscriber->follower);
    job_clear(&subscriber->seen);
    free(subscriber);
}

static void send_event(struct subscriber *subscriber, bool is_last) {
    struct buffer event = {0};
    buffer_add_text(&event, is_last ? "event: done\nid: done\ndata: " : "event: progress\ndata: ");
    if (is_last)
        job_write(&subscriber->seen, NULL, &event);
    else
        job_write_progress(&subscriber->seen, &event);
    buffer_add_text(&event, "\n\n");
    if (!event.failed) exchange_send(subscriber->exchange, event.data);
    buffer_free(&event);
}

static void pulse(struct subscriber *subscriber, bool is_fresh) {
    subscriber->next_pulse = steady_seconds() + PULSE_SECONDS;
    if (exchange_is_backed_up(subscriber->exchange)) return;
    if (is_fresh && subscriber->seen.summary.size > 0)
        send_event(subscriber, false);
    else
        exchange_send(subscriber->exchange, ": waiting\n\n");
}

static void remember(struct job *seen, const struct job *job) {
    job_clear(seen);
    *seen = *job;
    seen->summary = seen->error = (struct buffer){0};
    buffer_set(&seen->summary, job->summary.data, job->summary.size);
    buffer_set(&seen->error, job->error.data, job->error.size);
}

/* To those who were following it, a deleted job is one that was cancelled. */
static void told(struct follower *follower, enum store_result result, const struct job *job) {
    struct subscriber *subscriber = follower->owner;
    struct exchange *exchange = subscriber->exchange;
    struct job *seen = &subscriber->seen;
    bool is_first = !exchange->streaming;
    if (is_first && result != STORE_OK) refuse_for_store(exchange, result);
    if (is_first && (result != STORE_OK || !exchange_begin_stream(exchange))) {
        unsubscribe(subscriber);
        return;
    }

    bool changed = result == STORE_OK && (is_first || job->revision != seen->revision);
    if (changed) remember(seen, job);
    if (result == STORE_ABSENT) {
        seen->state = JOB_CANCELLED;
        seen->finished_at = unix_milliseconds();
    }
    if (job_has_ended(seen)) {
        send_event(subscriber, true);
        exchange_end_stream(exchange);
        unsubscribe(subscriber);
    } else if (changed || steady_seconds() >= subscriber->next_pulse) {
        pulse(subscriber, result == STORE_OK);
    }
}

static void interrupted(struct exchange *exchange) {
    if (exchange->streaming)
        exchange_end_stream(exchange);
    else
        exchange_refuse_for_shutdown(exchange);
    unsubscribe(exchange->owner);
}

void get_job_events(struct exchange *exchange) {
    /* An EventSource subscribes again whenever a stream ends, until it gets a 204. */
    const char *last_seen = exchange_header(exchange, "Last-Event-ID");
    if (last_seen && strcmp(last_seen, "done") == 0) {
        exchange_reply_static(exchange, 204, NULL, NULL, 0);
        return;
    }
    if (!*exchange->job_id) {
        refuse_for_store(exchange, STORE_ABSENT);
        return;
    }
    struct subscriber *subscriber = malloc(sizeof *subscriber);
    if (subscriber)
        *subscriber = (struct subscriber){.follower = {.told = told, .owner = subscriber},
                                          .exchange = exchange};
    if (subscriber &&
        jobs_follow(exchange->service->jobs, exchange->job_id, &subscriber->follower)) {
        exchange->owner = subscriber;
        exchange->interrupted = interrupted;
    } else {
        free(subscriber);
        exchange_refuse_for_memory(exchange);
    }
}
