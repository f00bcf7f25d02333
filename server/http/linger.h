/* A gentle close, for a client that is still sending a body that has been refused. */
#ifndef MKPD_LINGER_H
#define MKPD_LINGER_H

#include <sys/queue.h>
#include <systemd/sd-event.h>

struct lingerers {
    LIST_HEAD(, lingerer) list;
    size_t count, most;
};

/* Keeps a copy of the socket, and drops what arrives until the client closes or time is up. */
void linger(struct lingerers *lingerers, sd_event *loop, int socket);

/* Closes those whose time is up at `now`. */
void linger_expire(struct lingerers *lingerers, double now);

#endif
