/* The routes that the front answers at once, with no worker and no call to the store. */
#include "http/handlers.h"

#include "http/metrics_text.h"
#include "jobs/jobs.h"
#include "runtime/embed.h"
#include "web/web.h"

EMBED(openapi_json, "api/openapi.json");

static void reply_with_json(struct exchange *exchange, const char *json) {
    exchange_reply_static(exchange, 200, "application/json", json, strlen(json));
}

void get_health(struct exchange *exchange) {
    reply_with_json(exchange, "{\"status\":\"ok\",\"version\":\"" MKP_VERSION "\"}\n");
}

/* Calls do not touch the store, so a balancer can ask about them alone. */
void get_readiness(struct exchange *exchange) {
    const struct service *service = exchange->service;
    const struct store_status *store = jobs_store_status(service->jobs);
    const char *purpose = exchange_parameter(exchange, "for");
    bool for_calls = purpose && strcmp(purpose, "calls") == 0;
    if (purpose && *purpose && !for_calls && strcmp(purpose, "jobs") != 0)
        exchange_refuse(exchange, 422, "invalid_option", "for must be calls or jobs");
    else if (for_calls && !(service->settings->role & ROLE_API))
        exchange_refuse(exchange, 404, "wrong_role",
                        "this node only runs jobs, and takes no calls");
    else if (service->stopping)
        exchange_refuse_for_shutdown(exchange);
    else if (!store->up && !for_calls)
        exchange_refuse(exchange, 503, "store_unavailable", "the job store is unavailable: %s",
                        store->trouble);
    else
        reply_with_json(exchange, "{\"status\":\"ready\"}\n");
}

void get_metrics(struct exchange *exchange) {
    struct buffer text = {0};
    metrics_write(exchange->service, &text);
    exchange_reply(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", text);
}

void get_openapi(struct exchange *exchange) {
    exchange_reply_static(exchange, 200, "application/json", openapi_json,
                          (size_t)(openapi_json_end - openapi_json));
}

void get_page(struct exchange *exchange) {
    const struct web_file *file = web_find(exchange->path);
    exchange_add_header(exchange, "Content-Security-Policy", WEB_CONTENT_SECURITY_POLICY);
    exchange_add_header(exchange, "Referrer-Policy", "no-referrer");
    exchange_reply_static(exchange, 200, file->content_type, file->start,
                          (size_t)(file->end - file->start));
}
