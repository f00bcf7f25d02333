/* Messages in the store's three streams. Every read is answered by the stream's leader.
 *
 * The stream PREFIX_NAME holds the subjects PREFIX.NAME.KEY, and a key begins with a job's id.
 */
#ifndef MKPD_NATS_STREAM_H
#define MKPD_NATS_STREAM_H

#include "jobs/nats/link.h"

#define RECORDS "records"
#define BLOBS "blobs"
#define QUEUE "queue"

enum { STREAM_COUNT = 3, KEY_SIZE = 64 };

struct message {
    uint64_t sequence;
    char key[KEY_SIZE];
    struct buffer data; /* the caller frees it, whatever the result */
};

struct posting {
    const char *stream, *key;
    const char *data;
    size_t size;
    const char *once;        /* if set, only one message with this name is ever stored */
    const uint64_t *follows; /* if set, the sequence that the key must be at; 0 for a new key */
};

/* STORE_CONFLICT if `once` or `follows` forbids it. */
enum store_result stream_put(struct link *link, const struct posting *posting, uint64_t *sequence);

/* The message with this sequence, the last with this key, and the first at or after a sequence,
 * with this key unless that is NULL. */
enum store_result stream_get(struct link *link, const char *stream, uint64_t sequence,
                             struct message *message);
enum store_result stream_last(struct link *link, const char *stream, const char *key,
                              struct message *message);
enum store_result stream_next(struct link *link, const char *stream, const char *key,
                              uint64_t sequence, struct message *message);

/* STORE_OK also if the message has already gone. */
enum store_result stream_delete(struct link *link, const char *stream, uint64_t sequence);

#endif
