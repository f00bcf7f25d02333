/* An API node's index of all jobs, in order of arrival, which JetStream cannot give.
 *
 * It follows the records' stream. It only says which records to look at: whatever is shown or
 * changed is read again first, so an entry that is out of date does no harm.
 */
#ifndef MKPD_NATS_CATALOG_H
#define MKPD_NATS_CATALOG_H

#include "jobs/nats/record.h"

/* How long a tombstone is kept. A catalog that has not been read for half as long starts afresh. */
enum { TOMBSTONE_SECONDS = 600 };

/* A tombstone is swept once no earlier revision is left under it. */
enum entry_kind { ENTRY_JOB, ENTRY_TOMBSTONE, ENTRY_SWEPT_TOMBSTONE, ENTRY_GONE };

struct entry {
    uint64_t serial, revision;
    int64_t since; /* when it was deleted, else when it ended, else when it was created */
    enum entry_kind kind;
    enum job_state state;
    char id[IDENTIFIER_SIZE];
};

struct catalog {
    struct entry *entries; /* by serial */
    size_t count, capacity;
    uint64_t read_up_to;
    double read_at;
    bool is_complete; /* the last update reached the end of the stream */
};

/* Reads what has been written since the last time, until that is done or `deadline` has passed. */
enum store_result catalog_update(struct catalog *catalog, struct link *link, double deadline);

/* Reads an entry's record. STORE_ABSENT if the job has gone, which the entry then says too. */
enum store_result catalog_read(struct entry *entry, struct link *link, struct record *record);

/* Corrects the entry of a record that has just been read. A new leader that lacks a write shows an
 * earlier revision, which following the stream would never tell. */
void catalog_note(struct catalog *catalog, const struct record *record);

enum store_result catalog_list(struct catalog *catalog, struct link *link, struct job_page *page);

/* Counts the jobs in each state, and drops the entries of those that have gone. */
void catalog_count(struct catalog *catalog, struct store_census *census);

/* Empties it; it stays usable. */
void catalog_clear(struct catalog *catalog);

#endif
