/* The handler of each route, and the replies that several of them share. */
#ifndef MKPD_HANDLERS_H
#define MKPD_HANDLERS_H

#include "http/exchange.h"
#include "jobs/store.h"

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
