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

/* Once NATS 2.9 has taken a write back, it finds no last message under that subject until the next
 * write. It still finds them from the front. */
static enum store_result find_hidden(struct link *link, const char *id, struct message *last) {
    enum store_result result;
    struct message next;
    while ((result = stream_next(link, RECORDS, id, last->sequence + 1, &next)) == STORE_OK) {
        buffer_free(&last->data);
        *last = next;
    }
    buffer_free(&next.data);
    return result == STORE_ABSENT && last->sequence > 0 ? STORE_OK : result;
}

enum store_result record_read(struct link *link, const char *id, struct record *record) {
    struct message message;
    enum store_result result = stream_last(link, RECORDS, id, &message);
    bool is_hidden = result == STORE_ABSENT;
    if (is_hidden) result = find_hidden(link, id, &message);
    if (result != STORE_OK)
        record_clear(record);
    else if (!record_decode(&message, record))
        result = link_fail(link, "the record of job %s is damaged", message.key);
    else if (record->deleted_at)
        result = STORE_ABSENT;
    record->is_hidden = is_hidden;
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
static enum store_result replace(struct link *link, const struct record *record, json_t *json,
                                 uint64_t *revision) {
    const struct job *job = &record->job;
    char *text = json_dumps(json, JSON_COMPACT);
    json_decref(json);
    if (!text) return link_fail(link, "out of memory");
    char name[KEY_SIZE];
    snprintf(name, sizeof name, "%s.%" PRIu64, job->id, job->revision);
    uint64_t last_known_to_nats = record->is_hidden ? 0 : job->revision;
    struct posting posting = {.stream = RECORDS,
                              .key = job->id,
                              .data = text,
                              .size = strlen(text),
                              .once = job->revision ? name : NULL,
                              .follows = &last_known_to_nats};
    enum store_result result = stream_put(link, &posting, revision);
    free(text);
    return result;
}

enum store_result record_write(struct link *link, const struct record *record, uint64_t *revision) {
    return replace(link, record, encode(record), revision);
}

enum store_result record_sweep(struct link *link, const char *id, uint64_t revision) {
    for (uint64_t from = 1; from < revision;) {
        struct message oldest;
        enum store_result result = stream_next(link, RECORDS, id, from, &oldest);
        buffer_free(&oldest.data);
        if (result == STORE_ABSENT || oldest.sequence >= revision) break;
        if (result == STORE_OK) result = stream_delete(link, RECORDS, oldest.sequence);
        if (result != STORE_OK) return result;
        from = oldest.sequence + 1;
    }
    return STORE_OK;
}

static enum store_result bury(struct link *link, const struct record *record) {
    json_t *tombstone = json_pack("{sI sI}", "serial", (json_int_t)record->serial, "deleted_at",
                                  (json_int_t)unix_milliseconds());
    return replace(link, record, tombstone, NULL);
}

/* With a tombstone in place, upkeep finishes what fails here. Without one, there may be room for it
 * once the rest has gone. */
enum store_result record_delete(struct link *link, const struct record *record) {
    enum store_result buried = bury(link, record);
    if (buried != STORE_OK && buried != STORE_FULL) return buried;
    enum store_result swept = record_sweep(link, record->job.id, record->job.revision + 1);
    if (buried != STORE_OK && swept != STORE_OK) return swept;
    blob_delete(link, record->request);
    blob_delete(link, record->report);
    if (buried == STORE_OK) return STORE_OK;
    struct record erased = *record;
    erased.is_hidden = true;
    return bury(link, &erased) == STORE_CONFLICT ? STORE_CONFLICT : STORE_OK;
}
