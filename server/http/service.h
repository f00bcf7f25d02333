/* What the front's routes work with. All of it belongs to the event loop's thread. */
#ifndef MKPD_SERVICE_H
#define MKPD_SERVICE_H

#include "http/certificate.h"
#include "http/metrics.h"
#include "http/tokens.h"
#include "pool/pool.h"

/* How many sockets of clients may be open. */
struct connection_limits {
    size_t served;    /* --max-connections, or fewer if descriptors are short */
    size_t surplus;   /* past those, each good for one refusal or health check */
    size_t lingering; /* see linger.h */
};

struct service {
    sd_event *loop;
    const struct settings *settings;
    bool loopback; /* the daemon listens on a loopback address */
    struct tokens tokens;
    struct certificate *certificate; /* for new connections; NULL without TLS */
    struct connection_limits limits;
    struct metrics metrics;

    /* Separate pools, so that neither kind of work waits for the other. NULL on a worker node. */
    struct pool *calls;  /* answers synchronous calls */
    struct pool *checks; /* validates jobs */
    struct jobs *jobs;

    size_t connections;
    size_t exchanges; /* requests begun and not yet finished */
    size_t buffered;  /* bytes of their bodies and replies */
    bool stopping;
};

#endif
