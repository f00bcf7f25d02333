/* A run is one attempt at a job, from its claim until its end is stored and its lease given up.
 *
 * It visits the store ten times a second, to renew the lease, to leave its best report and to learn
 * of a cancel. An end that cannot be stored is kept and tried again, so a full disk loses nothing.
 */
#include "jobs/runner.h"

#include "jobs/lifecycle.h"
#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"

#include <errno.h>
#include <stdlib.h>

static const double VISIT_SECONDS = 0.1, LOOK_SECONDS = 0.1, RETRY_SECONDS = 0.5;
static const double SAVED_BYTES_A_SECOND = 10e6; /* spaces out the saving of large reports */

enum { NICENESS = 5 }; /* jobs yield the processor to synchronous calls */

struct run {
    struct runner *runner;
    struct attempt attempt;
    struct order order;
    bool computing;
    bool cancelled;
    bool unsaved; /* the order has a report that the store has not */
    double next_save;

    struct timer timer;
    bool visiting;
    struct errand errand; /* while visiting, it has the three below */
    struct attempt_news news;
    struct job job;
    bool last_try;
    LIST_ENTRY(run) link;
};

struct runner {
    const struct settings *settings;
    struct feeds *feeds;
    struct pool *pool;
    LIST_HEAD(, run) runs;
    size_t run_count; /* the one that is claiming included */
    struct timer look;
    bool claiming, look_again, stopping;
};

static void free_run(struct run *run) {
    run->runner->run_count--;
    timer_free(&run->timer);
    buffer_free(&run->attempt.lease.parcel);
    buffer_free(&run->order.answer.body);
    buffer_free(&run->news.text);
    job_clear(&run->job);
    free(run);
}

static void cancel(struct run *run) {
    run->cancelled = true;
    if (run->computing) pool_cancel(run->runner->pool, &run->order, POOL_SHORT_GRACE);
}

static enum attempt_end end_of(const struct run *run) {
    const struct answer *answer = &run->order.answer;
    bool has_text = answer->body.size > 0;
    bool was_stopped = answer->summary.stop_reason == MKP_STOP_CANCELLED;
    bool ran_out = run->order.outcome == ORDER_ANSWERED || run->order.outcome == ORDER_OVERRAN;
    if (ran_out && has_text && answer->status == 200 && !was_stopped) return ATTEMPT_COMPLETED;
    if (has_text && answer->status != 200) return ATTEMPT_REFUSED;
    if (run->cancelled) return ATTEMPT_CANCELLED;
    return run->runner->stopping ? ATTEMPT_INTERRUPTED : ATTEMPT_CRASHED;
}

static bool is_over(const struct run *run, enum store_result result) {
    return run->news.end != ATTEMPT_CONTINUES &&
           (result == STORE_OK || result == STORE_ABSENT || run->last_try);
}

static enum store_result advance(struct errand *errand, struct store *store) {
    struct run *run = errand->owner;
    enum store_result result = lifecycle_advance(store, &run->attempt, &run->news, &run->job);
    if (is_over(run, result)) lifecycle_release(store, &run->attempt);
    return result;
}

/* A report that lacks a packing is further from the end than any that has one, whose gap is at most
 * 2, unless it proves that there is none. */
static double gap_of(const mkp_summary *summary) {
    if (summary->outcome == MKP_PACKED) return summary->gap;
    return summary->outcome == MKP_UNKNOWN ? 3 : 0;
}

static void visit(void *context) {
    struct run *run = context;
    if (run->visiting) return;
    struct answer *answer = &run->order.answer;
    if (!run->computing && run->news.end == ATTEMPT_CONTINUES) {
        run->news.end = end_of(run);
        run->news.text = buffer_take(&answer->body);
    } else if (run->computing && run->unsaved && steady_seconds() >= run->next_save) {
        run->unsaved = !buffer_set(&run->news.text, answer->body.data, answer->body.size);
        run->next_save = steady_seconds() + (double)answer->body.size / SAVED_BYTES_A_SECOND;
    }
    run->news.gap = gap_of(&answer->summary);
    run->last_try = run->runner->stopping;
    run->visiting = true;
    clerk_send(run->runner->feeds->clerk, &run->errand);
}

static void finish(struct run *run) {
    struct runner *runner = run->runner;
    const char *id = run->attempt.lease.id;
    const char *state = run->errand.result == STORE_OK ? job_state_name(run->job.state) : NULL;
    log_event(run->news.end == ATTEMPT_CRASHED ? LEVEL_WARNING : LEVEL_INFO, "attempt_ended",
              json_pack("{ss ss?}", "job", id, "state", state));
    feeds_refresh(runner->feeds, id);
    LIST_REMOVE(run, link);
    free_run(run);
    runner_look(runner);
}

static void visited(struct errand *errand) {
    struct run *run = errand->owner;
    run->visiting = false;
    if (is_over(run, errand->result)) {
        finish(run);
    } else if (run->news.end != ATTEMPT_CONTINUES && !run->runner->stopping) {
        timer_arm(&run->timer, RETRY_SECONDS);
    } else {
        if (run->news.end == ATTEMPT_CONTINUES) {
            run->unsaved |= errand->result != STORE_OK && run->news.text.size > 0;
            buffer_free(&run->news.text);
        }
        if (errand->result == STORE_ABSENT || run->job.cancel_requested) cancel(run);
        if (run->computing)
            timer_arm(&run->timer, VISIT_SECONDS);
        else
            visit(run);
    }
}

static void progressed(struct order *order) { ((struct run *)order->owner)->unsaved = true; }

static void computed(struct order *order) {
    struct run *run = order->owner;
    run->computing = false;
    visit(run);
}

static enum store_result claim(struct errand *errand, struct store *store) {
    return lifecycle_start(store, &((struct run *)errand->owner)->attempt);
}

static void begin(struct run *run) {
    struct runner *runner = run->runner;
    LIST_INSERT_HEAD(&runner->runs, run, link);
    log_event(LEVEL_INFO, "attempt_started", json_pack("{ss}", "job", run->attempt.lease.id));
    run->errand.work = advance;
    run->errand.done = visited;
    run->order = (struct order){.kind = run->attempt.task,
                                .parcel = &run->attempt.lease.parcel,
                                .progressed = progressed,
                                .ended = computed,
                                .owner = run};
    run->computing = !runner->stopping && pool_submit(runner->pool, &run->order);
    if (run->computing)
        timer_arm(&run->timer, VISIT_SECONDS);
    else
        visit(run);
}

static void claimed(struct errand *errand) {
    struct run *run = errand->owner;
    struct runner *runner = run->runner;
    enum store_result result = errand->result;
    runner->claiming = false;
    if (result == STORE_OK)
        begin(run);
    else
        free_run(run);
    if (result == STORE_OK || (result == STORE_ABSENT && runner->look_again))
        runner_look(runner);
    else
        timer_arm(&runner->look, result == STORE_ABSENT ? LOOK_SECONDS : RETRY_SECONDS);
}

void runner_look(struct runner *runner) {
    runner->look_again = runner->claiming;
    if (runner->claiming || runner->stopping || runner->run_count >= runner->settings->job_workers)
        return;
    struct run *run = calloc(1, sizeof *run);
    if (!run || !timer_init(&run->timer, runner->feeds->loop, visit, run)) {
        free(run);
        timer_arm(&runner->look, RETRY_SECONDS);
        return;
    }
    run->runner = runner;
    run->errand = (struct errand){.work = claim, .done = claimed, .owner = run, .urgent = true};
    runner->run_count++;
    runner->claiming = true;
    clerk_send(runner->feeds->clerk, &run->errand);
}

static void look(void *runner) { runner_look(runner); }

struct runner *runner_new(const struct settings *settings, struct feeds *feeds) {
    struct runner *runner = calloc(1, sizeof *runner);
    if (!runner) return NULL;
    runner->settings = settings;
    runner->feeds = feeds;
    if (timer_init(&runner->look, feeds->loop, look, runner))
        runner->pool = pool_new(feeds->loop, settings,
                                (struct pool_shape){"jobs", settings->job_workers, 0, NICENESS});
    if (runner->pool) {
        timer_arm(&runner->look, 0);
        return runner;
    }
    int error = errno;
    runner_free(runner);
    errno = error;
    return NULL;
}

void runner_cancel(struct runner *runner, const char *id) {
    struct run *run;
    LIST_FOREACH(run, &runner->runs, link) {
        if (strcmp(run->attempt.lease.id, id) == 0) cancel(run);
    }
}

void runner_wind_down(struct runner *runner) {
    runner->stopping = true;
    pool_cancel_all(runner->pool, POOL_SHORT_GRACE);
    struct run *run;
    LIST_FOREACH(run, &runner->runs, link) {
        if (!run->computing) visit(run);
    }
}

bool runner_is_quiet(const struct runner *runner) { return runner->run_count == 0; }

const struct pool *runner_pool(const struct runner *runner) { return runner->pool; }

void runner_stop_workers(struct runner *runner) {
    runner_wind_down(runner);
    pool_free(runner->pool);
    runner->pool = NULL;
}

void runner_free(struct runner *runner) {
    timer_free(&runner->look);
    free(runner);
}
