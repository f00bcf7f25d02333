/* Takes a request in, step by step as libmicrohttpd reads it, and hands it to its route. */
#ifndef MKPD_INTAKE_H
#define MKPD_INTAKE_H

#include "http/protocol.h"

/* One call of libmicrohttpd's access handler. False closes the connection. */
bool intake_step(struct connection *connection, struct request_line line, const char *data,
                 size_t size);

#endif
