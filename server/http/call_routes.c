/* The synchronous calls. Each is one order in the pool, cancelled if its client hangs up. */
#include "http/handlers.h"

#include "http/accept.h"

#include <stdlib.h>

/* A client that accepts neither type gets JSON. */
static bool wants_csv(const struct exchange *exchange) {
    struct buffer accept = {0};
    exchange_join_headers(exchange, "Accept", &accept);
    bool wanted = accept.size > 0 && accept_prefers((struct text){accept.data, accept.size},
                                                    "text/csv", "application/json");
    buffer_free(&accept);
    return wanted;
}

void refuse_for_queue(struct exchange *exchange) {
    exchange_refuse(exchange, 503, "queue_full",
                    "%zu requests are already waiting for a worker (--max-queue raises the limit); "
                    "try again shortly",
                    exchange->service->settings->max_queue);
}

void reply_with_answer(struct exchange *exchange, struct order *order) {
    struct answer *answer = &order->answer;
    if (answer->body.size > 0)
        exchange_reply(exchange, answer->status, answer->content_type, buffer_take(&answer->body));
    else if (order->outcome == ORDER_CANCELLED && exchange->service->stopping)
        exchange_refuse_for_shutdown(exchange);
    else if (order->outcome == ORDER_CANCELLED)
        exchange_refuse(exchange, 503, "client_closed",
                        "the client closed its side of the connection before there was an answer");
    else
        exchange_refuse(exchange, 500, "worker_failed", "the worker %s before it had an answer",
                        order->outcome == ORDER_OVERRAN ? "overran its time" : "died");
    buffer_free(&answer->body);
}

static bool gives_report(enum task_kind kind) { return kind == TASK_BOUNDS || kind == TASK_SOLVE; }

static void call_ended(struct order *order) {
    struct exchange *exchange = order->owner;
    if (gives_report(order->kind) && order->answer.status == 200)
        metrics_count_report(&exchange->service->metrics, &order->answer.summary);
    reply_with_answer(exchange, order);
    free(order);
}

static void call_interrupted(struct exchange *exchange) {
    pool_cancel(exchange->service->calls, exchange->owner,
                exchange->hung_up ? POOL_SHORT_GRACE : POOL_LONG_GRACE);
}

static void call(struct exchange *exchange, enum task_kind kind) {
    struct order *order = malloc(sizeof *order);
    if (!order) {
        exchange_refuse_for_memory(exchange);
        return;
    }
    *order = (struct order){.kind = kind,
                            .wants_csv = gives_report(kind) && wants_csv(exchange),
                            .parcel = &exchange->parcel,
                            .ended = call_ended,
                            .owner = exchange};
    exchange->owner = order;
    exchange->interrupted = call_interrupted;
    if (pool_submit(exchange->service->calls, order)) return;
    refuse_for_queue(exchange);
    free(order);
}

void post_bounds(struct exchange *exchange) { call(exchange, TASK_BOUNDS); }
void post_solve(struct exchange *exchange) { call(exchange, TASK_SOLVE); }
void post_verify(struct exchange *exchange) { call(exchange, TASK_VERIFY); }
void post_instance(struct exchange *exchange) { call(exchange, TASK_READ); }
