/* Puts the parts together, and tends the store once a second. */
#include "jobs/jobs.h"

#include "jobs/runner.h"
#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* A store whose tending has not come back within STALL_SECONDS counts as down. */
static const double TEND_SECONDS = 1, STALL_SECONDS = 5;
static const double DOWN_PATIENCE_SECONDS = 10, STOPPING_PATIENCE_SECONDS = 3;

struct jobs {
    const struct settings *settings;
    struct store *store;
    struct feeds feeds;
    struct runner *runner; /* NULL with --role api */

    struct timer timer;
    struct errand tending;
    struct store_census census; /* the errand's */
    struct store_status status;
    char warned[STORE_TROUBLE_SIZE];
    bool is_tending, stopping;
};

static enum store_result tend(struct errand *errand, struct store *store) {
    struct jobs *jobs = errand->owner;
    int64_t expiry = unix_milliseconds() - (int64_t)(jobs->settings->job_ttl * 1000);
    jobs->census = (struct store_census){0};
    return store->operations->tend(store, expiry, &jobs->census);
}

/* A store that works is waited for, however busy it is. */
static void set_patience(struct jobs *jobs) {
    double patience = jobs->status.up ? INFINITY : DOWN_PATIENCE_SECONDS;
    clerk_set_patience(jobs->feeds.clerk, jobs->stopping ? STOPPING_PATIENCE_SECONDS : patience);
}

/* A full store still answers for the jobs that it has. */
static void note_status(struct jobs *jobs) {
    const struct errand *errand = &jobs->tending;
    jobs->status.up = errand->result != STORE_UNAVAILABLE;
    memcpy(jobs->status.trouble, errand->trouble, sizeof errand->trouble);
    if (errand->result == STORE_OK) jobs->status.census = jobs->census;
    jobs->is_tending = false;
    timer_arm(&jobs->timer, TEND_SECONDS);
}

static void tended(struct errand *errand) {
    struct jobs *jobs = errand->owner;
    note_status(jobs);
    set_patience(jobs);
    const char *warning = jobs->status.census.warning;
    if (*warning && strcmp(warning, jobs->warned) != 0)
        log_event(LEVEL_WARNING, "store_warning",
                  json_pack("{so*}", "detail", printable_text(warning)));
    memcpy(jobs->warned, warning, sizeof jobs->warned);
}

static void note_stall(struct jobs *jobs) {
    struct store_status *status = &jobs->status;
    snprintf(status->trouble, sizeof status->trouble, "it has not answered for %.0f s",
             steady_seconds() - jobs->tending.sent_at);
    if (status->up)
        log_event(LEVEL_ERROR, "store_failed", json_pack("{ss}", "detail", status->trouble));
    status->up = false;
    set_patience(jobs);
}

static void tick(void *context) {
    struct jobs *jobs = context;
    timer_arm(&jobs->timer, TEND_SECONDS);
    if (!jobs->is_tending)
        clerk_send(jobs->feeds.clerk, &jobs->tending);
    else if (steady_seconds() >= jobs->tending.sent_at + STALL_SECONDS)
        note_stall(jobs);
    jobs->is_tending = true;
}

/* The first tending is done here and now, so that /readyz is right from the start. */
static bool start(struct jobs *jobs) {
    sd_event *loop = jobs->feeds.loop;
    if (!timer_init(&jobs->timer, loop, tick, jobs)) return complain("out of memory");
    jobs->tending = (struct errand){.work = tend, .done = tended, .owner = jobs, .urgent = true};
    jobs->tending.result = tend(&jobs->tending, jobs->store);
    memcpy(jobs->tending.trouble, jobs->store->trouble, sizeof jobs->tending.trouble);
    note_status(jobs);

    jobs->feeds.clerk = clerk_new(loop, jobs->store);
    if (!jobs->feeds.clerk) return complain("cannot start the store's thread");
    if (!(jobs->settings->role & ROLE_WORKER)) return true;
    jobs->runner = runner_new(jobs->settings, &jobs->feeds);
    return jobs->runner || complain("cannot start a worker: %s", strerror(errno));
}

static struct store *open_store(const struct settings *settings, bool *misused) {
    *misused = false;
#ifdef MKPD_WITH_NATS
    if (settings->nats.urls) return nats_store_open(settings, misused);
#endif
    return sqlite_store_open(settings);
}

struct jobs *jobs_new(sd_event *loop, const struct settings *settings, bool *misused) {
    struct jobs *jobs = calloc(1, sizeof *jobs);
    if (!jobs) return NULL;
    jobs->settings = settings;
    jobs->feeds.loop = loop;
    jobs->store = open_store(settings, misused);
    if (jobs->store && start(jobs)) return jobs;
    jobs_free(jobs);
    return NULL;
}

void jobs_send(struct jobs *jobs, struct errand *errand) { clerk_send(jobs->feeds.clerk, errand); }

bool jobs_follow(struct jobs *jobs, const char *id, struct follower *follower) {
    return feeds_follow(&jobs->feeds, id, follower);
}

void jobs_note_submitted(struct jobs *jobs) {
    if (jobs->runner) runner_look(jobs->runner);
}

void jobs_note_stopped(struct jobs *jobs, const char *id) {
    if (jobs->runner) runner_cancel(jobs->runner, id);
    feeds_refresh(&jobs->feeds, id);
}

const char *jobs_store_name(const struct jobs *jobs) { return jobs->store->name; }

const struct store_status *jobs_store_status(const struct jobs *jobs) { return &jobs->status; }

const struct pool *jobs_pool(const struct jobs *jobs) {
    return jobs->runner ? runner_pool(jobs->runner) : NULL;
}

void jobs_wind_down(struct jobs *jobs) {
    jobs->stopping = true;
    set_patience(jobs);
    if (jobs->runner) runner_wind_down(jobs->runner);
}

bool jobs_are_quiet(const struct jobs *jobs) {
    return !jobs->runner || runner_is_quiet(jobs->runner);
}

void jobs_free(struct jobs *jobs) {
    if (!jobs) return;
    if (jobs->runner) runner_stop_workers(jobs->runner);
    clerk_free(jobs->feeds.clerk);
    if (jobs->runner) runner_free(jobs->runner);
    timer_free(&jobs->timer);
    if (jobs->store) jobs->store->operations->close(jobs->store);
    free(jobs);
}
