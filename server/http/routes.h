/* The routes: which there are, and which one a request is for. api/openapi.json describes the same.
 */
#ifndef MKPD_ROUTES_H
#define MKPD_ROUTES_H

#include "http/exchange.h"

enum route_trait {
    ROUTE_PUBLIC = 1, /* needs no token */
    ROUTE_PROBE = 2,  /* served in every role, past the connection limit and while stopping */
    ROUTE_BODY = 4    /* its query and body are gathered into a parcel */
};

struct route {
    const char *method, *pattern;
    void (*handle)(struct exchange *exchange);
    unsigned traits;
    const char *allow; /* every method of the pattern; on its last row only */
};

/* Sets the exchange's route and job_id, or answers it and returns false. */
bool route_find(struct exchange *exchange);

#endif
