/* The stored JSON. Members may be added within a format, so readers ignore those they don't know.
 */
#include "jobs/nats/record.h"

#include "jobs/nats/blob.h"
#include "runtime/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void record_clear(struct record *record) {
    job_clear(&record->job);
    json_decref(record->request);
    json_decref(record->report);
    *record = (struct record){0};
}

static const char *text_at(const json_t *json, const char *name) {
    const char *text = json_string_value(json_object_get(json, name));
    return text ? text : "";
}

static int64_t integer_at(const json_t *json, const char *name) {
    return json_integer_value(json_object_get(json, name));
}

static bool copy_text(const json_t *json, const char *name, struct buffer *buffer) {
    const char *text = text_at(json, name);
    return buffer_set(buffer, text, strlen(text));
}

static bool decode_job(const json_t *json, struct job *job) {
    bool solves = strcmp(text_at(json, "task"), job_task_name(TASK_SOLVE)) == 0;
    job->task = solves ? TASK_SOLVE : TASK_BOUNDS;
    job->state = job_state_named(text_at(json, "state"));
    job->created_at = integer_at(json, "created_at");
    job->started_at = integer_at(json, "started_at");
    job->finished_at = integer_at(json, "finished_at");
    job->attempts = (int)integer_at(json, "attempts");
    job->crashes = (int)integer_at(json, "crashes");
    job->cancel_requested = json_is_true(json_object_get(json, "cancel_requested"));
    snprintf(job->holder, sizeof job->holder, "%s", text_at(json, "holder"));
    snprintf(job->fingerprint, sizeof job->fingerprint, "%s", text_at(json, "fingerprint"));
    const json_t *gap = json_object_get(json, "gap");
    job->gap = gap ? json_number_value(gap) : INFINITY;
    return job->state != JOB_STATE_COUNT && copy_text(json, "summary", &job->summary) &&
           copy_text(json, "error", &job->error);
}

bool record_decode(const struct message *message, struct record *record) {
    record_clear(record);
    if (!is_identifier(message->key, strlen(message->key))) return false;
    memcpy(record->job.id, message->key, sizeof record->job.id);
    record->job.revision = message->sequence;

    json_t *json = json_loadb(message->data.data, message->data.size, 0, &(json_error_t){0});
    int64_t serial = integer_at(json, "serial");
    record->serial = serial > 0 ? (uint64_t)serial : message->sequence;
    record->lapses = (int)integer_at(json, "lapses");
    record->request = json_incref(json_object_get(json, "request"));
    record->report = json_incref(json_object_get(json, "report"));
    record->deleted_at = integer_at(json, "deleted_at");
    bool decoded = record->deleted_at || decode_job(json, &record->job);
    json_decref(json);
    return decoded;
}

enum store_result record_read(struct link *link, const char *id, struct record *record) {
    struct message message;
    enum store_result result = stream_last(link, RECORDS, id, &message);
    if (result != STORE_OK)
        record_clear(record);
    else if (!record_decode(&message, record))
        result = link_fail(link, "the record of job %s is damaged", message.key);
    else if (record->deleted_at)
        result = STORE_ABSENT;
    buffer_free(&message.data);
    return result;
}

static json_t *encode(const struct record *record) {
    const struct job *job = &record->job;
    return json_pack("{sI ss ss sI sI sI si si si sb ss ss so* ss* ss* sO* sO*}", //
                     "serial", (json_int_t)record->serial,                        //
                     "task", job_task_name(job->task),                            //
                     "state", job_state_name(job->state),                         //
                     "created_at", (json_int_t)job->created_at,                   //
                     "started_at", (json_int_t)job->started_at,                   //
                     "finished_at", (json_int_t)job->finished_at,                 //
                     "attempts", job->attempts,                                   //
                     "crashes", job->crashes,                                     //
                     "lapses", record->lapses,                                    //
                     "cancel_requested", job->cancel_requested,                   //
                     "holder", job->holder,                                       //
                     "fingerprint", job->fingerprint,                             //
                     "gap", json_real(job->gap),                                  //
                     "summary", job->summary.data,                                //
                     "error", job->error.data,                                    //
                     "request", record->request,                                  //
                     "report", record->report);
}

/* A NATS 2.9 cluster checks the expected sequence before it replicates a write, not when it applies
 * it, so two writes that overlap both pass. Duplicates it does check when it applies them: naming a
 * write after the revision that it replaces lets only one through. */
static enum store_result replace(struct link *link, const struct job *job, json_t *json,
                                 uint64_t *revision) {
    char *text = json_dumps(json, JSON_COMPACT);
    json_decref(json);
    if (!text) return link_fail(link, "out of memory");
    char name[KEY_SIZE];
    snprintf(name, sizeof name, "%s.%" PRIu64, job->id, job->revision);
    struct posting posting = {.stream = RECORDS,
                              .key = job->id,
                              .data = text,
                              .size = strlen(text),
                              .once = job->revision ? name : NULL,
                              .follows = &job->revision};
    enum store_result result = stream_put(link, &posting, revision);
    free(text);
    return result;
}

enum store_result record_write(struct link *link, const struct record *record, uint64_t *revision) {
    return replace(link, &record->job, encode(record), revision);
}

static enum store_result bury(struct link *link, const struct record *record) {
    json_t *tombstone = json_pack("{sI sI}", "serial", (json_int_t)record->serial, "deleted_at",
                                  (json_int_t)unix_milliseconds());
    return replace(link, &record->job, tombstone, NULL);
}

/* A full store has no room for the tombstone until the blobs have gone. */
enum store_result record_delete(struct link *link, const struct record *record) {
    enum store_result result = bury(link, record);
    if (result != STORE_OK && result != STORE_FULL) return result;
    blob_delete(link, record->request);
    blob_delete(link, record->report);
    return result == STORE_FULL ? bury(link, record) : STORE_OK;
}
