/* One client's connection, as server.c and the exchanges on it share it. */
#ifndef MKPD_CONNECTION_H
#define MKPD_CONNECTION_H

#include "http/service.h"

#include <microhttpd.h>

struct connection {
    struct service *service;
    struct MHD_Connection *mhd;
    sd_event_source *rerun;          /* runs the library again, which resuming alone does not */
    struct exchange *exchange;       /* NULL between requests */
    struct certificate *certificate; /* held while it is open; NULL without TLS */
    int socket;
    double opened_at;
    double deadline; /* steady_seconds(); past it, the client is too slow and is cut off */
    bool surplus;    /* past the limit: good for one refusal or health check */
    bool parked;     /* suspended until a route has something to say */
    bool unread;     /* answered before its body was read */
    LIST_ENTRY(connection) link;
};

/* Starts the clock on a stage of the conversation, in which `size` bytes are to pass. */
void connection_expect(struct connection *connection, size_t size);

/* Allows the time that `size` more bytes take at the slowest rate put up with. */
void connection_extend(struct connection *connection, size_t size);

void connection_park(struct connection *connection);
void connection_wake(struct connection *connection);

#endif
