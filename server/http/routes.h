/* The routes: which there are, and the handler of each. api/openapi.json describes the same. */
#ifndef MKPD_ROUTES_H
#define MKPD_ROUTES_H

#include "http/exchange.h"
#include "jobs/store.h"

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

extern const struct route routes[];
extern const size_t route_count;

/* Sets the exchange's route and job_id, or answers it and returns false. */
bool route_find(struct exchange *exchange);

/* call_routes.c */
void post_bounds(struct exchange *exchange);
void post_solve(struct exchange *exchange);
void post_verify(struct exchange *exchange);
void post_instance(struct exchange *exchange);

/* Replies with what an ended order has to show, and takes its answer. */
void reply_with_answer(struct exchange *exchange, struct order *order);
void refuse_for_queue(struct exchange *exchange);

/* job_routes.c, job_list.c and job_events.c */
void post_job(struct exchange *exchange);
void list_jobs(struct exchange *exchange);
void get_job(struct exchange *exchange);
void delete_job(struct exchange *exchange);
void cancel_job(struct exchange *exchange);
void get_job_events(struct exchange *exchange);

/* For any result but STORE_OK. */
void refuse_for_store(struct exchange *exchange, enum store_result result);

/* status_routes.c */
void get_health(struct exchange *exchange);
void get_readiness(struct exchange *exchange);
void get_metrics(struct exchange *exchange);
void get_openapi(struct exchange *exchange);
void get_page(struct exchange *exchange);

#endif
