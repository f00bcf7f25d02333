/* A job's names and its JSON.
 *
 * A stored report says why its attempt stopped, or would have. That is not why the job stopped, so
 * all but a finished job's are restamped on the way out.
 */
#include "jobs/job.h"

#include "formats/output/report.h"
#include "pool/report_text.h"
#include "runtime/clock.h"

static const char *const state_names[JOB_STATE_COUNT] = {"queued", "running", "finished",
                                                         "cancelled", "failed"};

const char *job_state_name(enum job_state state) { return state_names[state]; }

enum job_state job_state_named(const char *name) {
    enum job_state state = JOB_QUEUED;
    while (state < JOB_STATE_COUNT && strcmp(state_names[state], name) != 0) state++;
    return state;
}

const char *job_task_name(enum task_kind task) { return task == TASK_SOLVE ? "solve" : "bounds"; }

void job_clear(struct job *job) {
    buffer_free(&job->summary);
    buffer_free(&job->error);
    *job = (struct job){0};
}

static void restamp(const struct job *job, struct buffer *report) {
    if (job->state == JOB_CANCELLED)
        report_restamp(report, stop_reason_name(MKP_STOP_CANCELLED));
    else if (job->state == JOB_FAILED)
        report_restamp(report, stop_reason_name(MKP_STOP_SOLVER_FAILURE));
    else if (job->state != JOB_FINISHED)
        report_restamp(report, NULL);
}

static struct buffer shown_summary(const struct job *job) {
    struct buffer summary = {0};
    buffer_set(&summary, job->summary.data, job->summary.size);
    restamp(job, &summary);
    return summary;
}

/* Without its final line break, so that a job is one line, as an event's data must be. */
static void put_json(struct buffer *out, const char *name, const struct buffer *json) {
    buffer_printf(out, ",\"%s\":", name);
    if (json->size > 0)
        buffer_add(out, json->data, json->size - (json->data[json->size - 1] == '\n'));
    else
        buffer_add_text(out, "null");
    out->failed |= json->failed;
}

static void put_time(struct buffer *out, const char *name, int64_t milliseconds) {
    char text[TIMESTAMP_SIZE];
    format_timestamp(milliseconds, text);
    if (milliseconds)
        buffer_printf(out, ",\"%s\":\"%s\"", name, text);
    else
        buffer_printf(out, ",\"%s\":null", name);
}

void job_write(const struct job *job, struct buffer *report, struct buffer *out) {
    buffer_printf(out, "{\"id\":\"%s\",\"task\":\"%s\",\"state\":\"%s\"", job->id,
                  job_task_name(job->task), job_state_name(job->state));
    put_time(out, "created_at", job->created_at);
    put_time(out, "started_at", job->started_at);
    put_time(out, "finished_at", job->finished_at);
    buffer_printf(out, ",\"attempts\":%d", job->attempts);
    struct buffer summary = shown_summary(job);
    put_json(out, "summary", &summary);
    buffer_free(&summary);
    if (report) {
        restamp(job, report);
        put_json(out, "report", report);
    }
    put_json(out, "error", &job->error);
    buffer_add_char(out, '}');
}

void job_write_progress(const struct job *job, struct buffer *out) {
    int64_t elapsed = (job->finished_at ? job->finished_at : unix_milliseconds()) - job->started_at;
    buffer_printf(out, "{\"state\":\"%s\",\"elapsed\":", job_state_name(job->state));
    buffer_add_number(out, (mkp_number){elapsed > 0 ? elapsed : 0, -3});
    buffer_add_char(out, ',');
    struct buffer summary = shown_summary(job);
    if (summary.size > 0) buffer_add(out, summary.data + 1, summary.size - 1);
    out->failed |= summary.failed;
    buffer_free(&summary);
}
