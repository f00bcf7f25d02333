/* A job's record: the last message under its id, as JSON, replaced only by compare-and-set.
 *
 * The revision before it is kept too. NATS 2.9 stores a write, drops the oldest revision, and only
 * then checks the account's quota; if it takes the write back, the record must still be there.
 *
 * Deleting a job replaces its record by a tombstone. That shuts out a write that is under way, and
 * tells the other nodes' catalogs.
 */
#ifndef MKPD_NATS_RECORD_H
#define MKPD_NATS_RECORD_H

#include "jobs/nats/stream.h"

struct record {
    struct job job;           /* its revision is the message's sequence */
    uint64_t serial;          /* its first revision: orders jobs, and tells a reused id apart */
    int lapses;               /* attempts that were taken over from a silent node */
    json_t *request, *report; /* blobs */
    int64_t deleted_at;       /* not 0 in a tombstone, which has only an id and a serial besides */
    bool is_hidden;           /* NATS denies that it is the last message under its id */
};

/* Frees what the record holds, and zeroes it. */
void record_clear(struct record *record);

/* These two replace the content of `record`. The first gives false if the message is no record;
 * the second gives a tombstone with STORE_ABSENT. */
bool record_decode(const struct message *message, struct record *record);
enum store_result record_read(struct link *link, const char *id, struct record *record);

/* Stores the record, provided that the stored one is still at its revision (0 for none). */
enum store_result record_write(struct link *link, const struct record *record, uint64_t *revision);

/* Leaves a tombstone on the same condition, and deletes the rest. If there is no room even for a
 * tombstone, the job goes without one. */
enum store_result record_delete(struct link *link, const struct record *record);

/* Deletes the revisions before this one, oldest first. */
enum store_result record_sweep(struct link *link, const char *id, uint64_t revision);

#endif
