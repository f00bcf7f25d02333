/* The rules of HTTP/1.1 (RFC 9112) that libmicrohttpd 0.9 leaves to its caller. */
#ifndef MKPD_PROTOCOL_H
#define MKPD_PROTOCOL_H

#include "http/exchange.h"

struct request_line {
    const char *method, *target, *version; /* the target is unescaped, and has no query */
};

/* Sets the exchange's path and host, or refuses it and returns false. Where a refused request ends
 * is then unknown, so the reply must go at once, and the connection closes after it. */
bool protocol_check(struct exchange *exchange, struct request_line line);

#endif
