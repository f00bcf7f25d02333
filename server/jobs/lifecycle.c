/* Every change reads the record, edits it and writes it back if no one else has meanwhile. */
#include "jobs/lifecycle.h"

#include "formats/request/refusal.h"
#include "pool/report_text.h"
#include "runtime/clock.h"

#include <stdio.h>

enum { MAX_CRASHES = 3, MAX_CONFLICTS = 20, MAX_SKIPPED = 16 };

static enum store_result give_up(struct store *store, const char *trouble) {
    snprintf(store->trouble, sizeof store->trouble, "%s", trouble);
    return STORE_UNAVAILABLE;
}

/* An edit returns whether there is anything to write, and may name a report to write with it. */
struct change {
    bool (*edit)(struct job *job, struct change *change);
    const struct attempt *attempt;
    const struct attempt_news *news;
    const struct buffer *report;
    bool is_too_large; /* the store has refused the news's report */
    bool disowned;
};

static enum store_result amend(struct store *store, const char *id, struct job *job,
                               struct change *change) {
    for (int round = 0; round < MAX_CONFLICTS; round++) {
        job_clear(job);
        change->report = NULL;
        change->disowned = false;
        enum store_result result = store->operations->read(store, id, job, NULL);
        if (result != STORE_OK || job_has_ended(job) || !change->edit(job, change)) return result;
        if (job->summary.failed || job->error.failed) return give_up(store, "out of memory");
        result = store->operations->update(store, job, change->report);
        if (result != STORE_CONFLICT) return result;
    }
    return give_up(store, "the job's record keeps changing");
}

static void end(struct job *job, enum job_state state) {
    job->state = state;
    job->finished_at = unix_milliseconds();
}

static void fail(struct job *job, const char *code, const char *detail) {
    struct refusal refusal = {.status = 500, .code = code};
    snprintf(refusal.detail, sizeof refusal.detail, "%s", detail);
    refusal_write(&refusal, &job->error);
    end(job, JOB_FAILED);
}

enum store_result lifecycle_submit(struct store *store, enum task_kind task,
                                   const struct buffer *parcel, const char *key, struct job *job,
                                   struct buffer *report) {
    struct job made = {.task = task, .state = JOB_QUEUED, .created_at = unix_milliseconds()};
    if (key) {
        identifier_of(key, strlen(key), made.id);
        identifier_of(parcel->data, parcel->size, made.fingerprint);
    } else {
        identifier_random(made.id);
    }
    for (int round = 0; round < MAX_CONFLICTS; round++) {
        enum store_result result = store->operations->create(store, &made, parcel);
        if (result == STORE_OK) *job = made;
        if (result != STORE_CONFLICT) return result;
        result = store->operations->read(store, made.id, job, report);
        if (result == STORE_OK && strcmp(job->fingerprint, made.fingerprint) != 0)
            return STORE_CONFLICT;
        if (result != STORE_ABSENT) return result;
    }
    return give_up(store, "the job's record keeps changing");
}

static bool edit_to_cancel(struct job *job, struct change *change) {
    (void)change;
    if (job->cancel_requested) return false;
    job->cancel_requested = true;
    if (job->state == JOB_QUEUED) end(job, JOB_CANCELLED);
    return true;
}

enum store_result lifecycle_cancel(struct store *store, const char *id, struct job *job) {
    return amend(store, id, job, &(struct change){.edit = edit_to_cancel});
}

/* A job that is already running here was left so by a node that died. */
static bool edit_to_start(struct job *job, struct change *change) {
    if (job->cancel_requested) {
        end(job, JOB_CANCELLED);
    } else if (change->attempt->lease.exhausted) {
        fail(job, "worker_failed", "too many nodes were lost while they ran this job");
    } else {
        job->state = JOB_RUNNING;
        job->attempts++;
        if (!job->started_at) job->started_at = unix_milliseconds();
        memcpy(job->holder, change->attempt->holder, sizeof job->holder);
    }
    return true;
}

enum store_result lifecycle_start(struct store *store, struct attempt *attempt) {
    for (int skipped = 0; skipped < MAX_SKIPPED; skipped++) {
        *attempt = (struct attempt){0};
        identifier_random(attempt->holder);
        enum store_result result = store->operations->claim(store, &attempt->lease);
        if (result != STORE_OK) {
            buffer_free(&attempt->lease.parcel);
            return result;
        }
        struct job job = {0};
        result = amend(store, attempt->lease.id, &job,
                       &(struct change){.edit = edit_to_start, .attempt = attempt});
        bool over = result == STORE_ABSENT || (result == STORE_OK && job_has_ended(&job));
        attempt->task = job.task;
        job_clear(&job);
        if (result == STORE_OK && !over) return STORE_OK;
        store->operations->release(store, &attempt->lease, over ? LEASE_DONE : LEASE_RETURN);
        buffer_free(&attempt->lease.parcel);
        if (!over) return result;
    }
    return STORE_ABSENT;
}

/* A new attempt starts from nothing, so its first reports may be worse than the one stored. */
static void take_report(struct job *job, struct change *change) {
    const struct attempt_news *news = change->news;
    if (news->text.size == 0 || news->end == ATTEMPT_REFUSED || change->is_too_large) return;
    bool is_worse = job->attempts > 1 && job->summary.size > 0 && news->gap > job->gap;
    if (is_worse && news->end != ATTEMPT_COMPLETED) return;
    report_summarize(&news->text, &job->summary);
    job->gap = news->gap;
    change->report = &news->text;
}

static bool edit_to_advance(struct job *job, struct change *change) {
    const struct attempt_news *news = change->news;
    if (strcmp(job->holder, change->attempt->holder) != 0) return false;
    take_report(job, change);
    if (news->end == ATTEMPT_CONTINUES) return change->report != NULL;

    if (news->end == ATTEMPT_COMPLETED && change->is_too_large) {
        fail(job, "report_too_large", "the report is larger than the job store can hold");
    } else if (news->end == ATTEMPT_COMPLETED) {
        end(job, JOB_FINISHED);
    } else if (news->end == ATTEMPT_CANCELLED || job->cancel_requested) {
        end(job, JOB_CANCELLED);
    } else if (news->end == ATTEMPT_REFUSED) {
        buffer_set(&job->error, news->text.data, news->text.size);
        end(job, JOB_FAILED);
    } else if (news->end == ATTEMPT_CRASHED && ++job->crashes >= MAX_CRASHES) {
        fail(job, "worker_failed", "the job's worker died on each of three attempts");
    } else {
        job->state = JOB_QUEUED;
        memset(job->holder, 0, sizeof job->holder);
    }
    change->disowned = true;
    return true;
}

enum store_result lifecycle_advance(struct store *store, struct attempt *attempt,
                                    const struct attempt_news *news, struct job *job) {
    if (store->operations->renew) store->operations->renew(store, &attempt->lease);
    struct change change = {.edit = edit_to_advance, .attempt = attempt, .news = news};
    enum store_result result = amend(store, attempt->lease.id, job, &change);
    if (result == STORE_TOO_LARGE) {
        change.is_too_large = true;
        result = amend(store, attempt->lease.id, job, &change);
    }
    if (result != STORE_OK || change.disowned) return result;
    return job_has_ended(job) || strcmp(job->holder, attempt->holder) != 0 ? STORE_ABSENT
                                                                           : STORE_OK;
}

void lifecycle_release(struct store *store, struct attempt *attempt) {
    struct job job = {0};
    enum store_result result = store->operations->read(store, attempt->lease.id, &job, NULL);
    enum lease_end lease_end = LEASE_DROP;
    if (result == STORE_ABSENT || (result == STORE_OK && job_has_ended(&job)))
        lease_end = LEASE_DONE;
    else if (result == STORE_OK && (!*job.holder || strcmp(job.holder, attempt->holder) == 0))
        lease_end = LEASE_RETURN;
    store->operations->release(store, &attempt->lease, lease_end);
    job_clear(&job);
}
