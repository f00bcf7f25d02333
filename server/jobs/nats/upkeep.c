/* JetStream has no transaction across streams. A job is written as blob, record, ticket, and its
 * record is the truth: a record with no ticket gets one, and a chunk with no record is deleted. */
#include "jobs/nats/upkeep.h"

#include "jobs/nats/blob.h"
#include "jobs/nats/queue.h"
#include "runtime/clock.h"

/* How long the next write may take to follow. Only the second must never be too short. */
enum { TICKET_GRACE_MILLISECONDS = 5000, CHUNK_GRACE_MILLISECONDS = 3600 * 1000 };
static const double CHUNK_RECHECK_SECONDS = 60;

static bool may_go_on(const struct upkeep *upkeep, double deadline) {
    return !upkeep->link->down && steady_seconds() < deadline;
}

/* A node of release 0.1.0 deletes only the tombstone when it is old, which would bring back the
 * revision under it. So that goes as soon as the tombstone is seen. */
static void sweep_tombstones(struct upkeep *upkeep, double deadline) {
    for (size_t index = 0; index < upkeep->catalog->count; index++) {
        struct entry *entry = &upkeep->catalog->entries[index];
        if (entry->kind != ENTRY_TOMBSTONE) continue;
        if (!may_go_on(upkeep, deadline)) return;
        if (record_sweep(upkeep->link, entry->id, entry->revision) == STORE_OK)
            entry->kind = ENTRY_SWEPT_TOMBSTONE;
    }
}

static void expire(struct upkeep *upkeep, int64_t expiry, double deadline) {
    int64_t tombstone_expiry = unix_milliseconds() - TOMBSTONE_SECONDS * 1000;
    struct record record = {0};
    for (size_t index = 0; index < upkeep->catalog->count; index++) {
        struct entry *entry = &upkeep->catalog->entries[index];
        bool is_old_job =
            entry->kind == ENTRY_JOB && entry->state >= JOB_FINISHED && entry->since < expiry;
        bool is_old_tombstone =
            entry->kind == ENTRY_SWEPT_TOMBSTONE && entry->since < tombstone_expiry;
        if (!is_old_job && !is_old_tombstone) continue;
        if (!may_go_on(upkeep, deadline)) break;
        enum store_result result = is_old_job
                                       ? catalog_read(entry, upkeep->link, &record)
                                       : stream_delete(upkeep->link, RECORDS, entry->revision);
        if (result == STORE_OK && is_old_job) result = record_delete(upkeep->link, &record);
        if (result == STORE_OK) entry->kind = ENTRY_GONE;
    }
    record_clear(&record);
}

static bool needs_ticket(const struct entry *entry, int64_t now) {
    return entry->kind == ENTRY_JOB && entry->state < JOB_FINISHED &&
           entry->since < now - TICKET_GRACE_MILLISECONDS;
}

/* The record is read after the queue, since a ticket goes only once its job has ended. */
static void restore_ticket(struct link *link, struct entry *entry) {
    struct record record = {0};
    if (queue_find(link, entry->id, entry->serial) == STORE_ABSENT &&
        catalog_read(entry, link, &record) == STORE_OK && !job_has_ended(&record.job))
        queue_add(link, entry->id, entry->serial);
    record_clear(&record);
}

/* The jobs are gone through, in turns, only while there are fewer tickets than there should be. */
static void restore_tickets(struct upkeep *upkeep, double deadline) {
    struct catalog *catalog = upkeep->catalog;
    int64_t now = unix_milliseconds();
    size_t needed = 0;
    for (size_t index = 0; index < catalog->count; index++)
        needed += needs_ticket(&catalog->entries[index], now);
    if (needed <= upkeep->layout->tickets) return;

    for (size_t index = 0; index < catalog->count; index++) {
        struct entry *entry = &catalog->entries[index];
        if (entry->serial <= upkeep->tickets_checked_up_to || !needs_ticket(entry, now)) continue;
        if (!may_go_on(upkeep, deadline)) return;
        restore_ticket(upkeep->link, entry);
        upkeep->tickets_checked_up_to = entry->serial;
    }
    upkeep->tickets_checked_up_to = 0;
}

static bool is_stray(struct link *link, const struct message *chunk) {
    char id[IDENTIFIER_SIZE];
    int64_t written_at;
    if (!blob_origin(chunk, id, &written_at) ||
        written_at > unix_milliseconds() - CHUNK_GRACE_MILLISECONDS)
        return false;
    struct record record = {0};
    enum store_result result = record_read(link, id, &record);
    bool is_held =
        blob_has(record.request, chunk->sequence) || blob_has(record.report, chunk->sequence);
    record_clear(&record);
    return result == STORE_ABSENT || (result == STORE_OK && !is_held);
}

/* Only the oldest chunks are looked at: a stray one comes to be the oldest as jobs expire. */
static void delete_stray_chunks(struct upkeep *upkeep, double deadline) {
    uint64_t sequence = upkeep->layout->first_chunk;
    if (sequence == 0 || (sequence == upkeep->chunk_in_use &&
                          steady_seconds() < upkeep->chunk_checked_at + CHUNK_RECHECK_SECONDS))
        return;
    for (bool deleted = true; deleted && may_go_on(upkeep, deadline);) {
        struct message chunk;
        deleted = stream_next(upkeep->link, BLOBS, NULL, sequence, &chunk) == STORE_OK &&
                  is_stray(upkeep->link, &chunk) &&
                  stream_delete(upkeep->link, BLOBS, chunk.sequence) == STORE_OK;
        buffer_free(&chunk.data);
        upkeep->chunk_in_use = sequence = chunk.sequence;
        upkeep->chunk_checked_at = steady_seconds();
    }
}

void upkeep_do(struct upkeep *upkeep, int64_t expiry, double deadline) {
    restore_tickets(upkeep, deadline);
    delete_stray_chunks(upkeep, deadline);
    sweep_tombstones(upkeep, deadline);
    expire(upkeep, expiry, deadline);
}
