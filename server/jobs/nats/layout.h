/* What the store keeps in JetStream: three streams and a consumer, made by whichever node comes
 * first and never altered by mkpd. Each stream's description names the stored format. */
#ifndef MKPD_NATS_LAYOUT_H
#define MKPD_NATS_LAYOUT_H

#include "jobs/nats/stream.h"

#define CONSUMER "workers"

struct layout {
    size_t replicas; /* of a stream that has to be made; 0 for three, or one on a lone server */

    /* As last seen. */
    bool foreign;         /* a stream is not of this format, and is left alone */
    char epoch[KEY_SIZE]; /* differs once the records' stream has been made anew */
    size_t bytes;         /* of records and blobs */
    size_t tickets;       /* in the queue */
    uint64_t first_chunk; /* the oldest blob's sequence; 0 if there is none */
    double lease_seconds; /* the consumer's ack_wait */
};

/* Looks at each part, and makes those that are missing. */
enum store_result layout_survey(struct link *link, struct layout *layout);

#endif
