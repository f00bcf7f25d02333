/* The HTTP server: libmicrohttpd, run from the front's event loop. */
#ifndef MKPD_SERVER_H
#define MKPD_SERVER_H

#include "http/service.h"

/* Takes the listening socket. NULL after saying why on standard error. */
struct server *server_new(struct service *service, int listener);

/* Stops accepting, and interrupts the exchanges that routes are holding. */
void server_wind_down(struct server *server);

/* No route may still hold an exchange. Accepts NULL. */
void server_free(struct server *server);

#endif
