/* The listening socket: systemd's if it passed one, else a new one on --listen. */
#ifndef MKPD_LISTENER_H
#define MKPD_LISTENER_H

#include "runtime/settings.h"

struct listener {
    int socket;
    bool loopback;
    int port;
    char url[128];
};

enum listener_outcome { LISTENER_OPEN, LISTENER_FAILED, LISTENER_REFUSED };

/* Refuses an address beyond loopback that the settings do not guard. Says why on standard error. */
enum listener_outcome listener_open(const struct settings *settings, struct listener *listener);

#endif
