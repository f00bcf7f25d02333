/* A request or a report, as chunks that each fit a NATS message.
 *
 * A blob is written once, under the key ID.MILLISECONDS, and is known by the JSON array of its
 * chunks' sequences, which a record holds. NULL stands for no blob.
 */
#ifndef MKPD_NATS_BLOB_H
#define MKPD_NATS_BLOB_H

#include "jobs/nats/space.h"

/* The caller frees `blob`, which is NULL on any failure. */
enum store_result blob_write(struct space *space, enum space_use use, const char *id,
                             const struct buffer *content, json_t **blob);

/* STORE_ABSENT if any of it has gone. */
enum store_result blob_read(struct link *link, const char *id, const json_t *blob,
                            struct buffer *content);

/* A failure leaves chunks that no record holds, which upkeep.c clears away. */
void blob_delete(struct link *link, const json_t *blob);

bool blob_has(const json_t *blob, uint64_t sequence);

/* Whose chunk this is, and when it was written. False if it is no chunk of mkpd's. */
bool blob_origin(const struct message *chunk, char id[IDENTIFIER_SIZE], int64_t *written_at);

#endif
