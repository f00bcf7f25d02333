/* What the store keeps in JetStream: three streams and a consumer, made by whichever node comes
 * first. Each stream's description names the stored format. */
#ifndef MKPD_NATS_LAYOUT_H
#define MKPD_NATS_LAYOUT_H

#include "jobs/nats/stream.h"

#define CONSUMER "workers"

struct layout {
    size_t replicas; /* of a stream that has to be made; 0 for three, or one on a lone server */
    bool upgrades;   /* whether this node brings the first release's settings up to date */
    double upgrade_at;

    /* As last seen. */
    bool foreign;         /* a stream is not of this format, and is left alone */
    char epoch[KEY_SIZE]; /* differs once the records' stream has been made anew */
    size_t bytes;         /* of records and blobs */
    size_t written;       /* by this node since then, as space.c counts it */
    size_t tickets, ticket_bytes;
    uint64_t first_chunk;             /* the oldest blob's sequence; 0 if there is none */
    double lease_seconds;             /* the consumer's ack_wait */
    char warning[STORE_TROUBLE_SIZE]; /* of a setting under which jobs can be lost; or empty */
};

/* Looks at each part, and makes those that are missing. */
enum store_result layout_survey(struct link *link, struct layout *layout);

/* STORE_ABSENT if there is no store. Makes nothing. */
enum store_result layout_read_epoch(struct link *link, char epoch[KEY_SIZE]);

/* Asks for a stream to have this configuration, which it consumes. */
enum store_result layout_update(struct link *link, const char *stream, json_t *config);

#endif
