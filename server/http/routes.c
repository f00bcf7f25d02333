/* The table of routes, and the 404s and 405s that follow from it. */
#include "http/routes.h"

#include "http/handlers.h"
#include "web/web.h"

static const struct route routes[] = {
    {"POST", "/v1/bounds", post_bounds, ROUTE_BODY, "POST"},
    {"POST", "/v1/solve", post_solve, ROUTE_BODY, "POST"},
    {"POST", "/v1/verify", post_verify, ROUTE_BODY, "POST"},
    {"POST", "/v1/instance", post_instance, ROUTE_BODY, "POST"},
    {"POST", "/v1/jobs", post_job, ROUTE_BODY, NULL},
    {"GET", "/v1/jobs", list_jobs, 0, "GET, HEAD, POST"},
    {"GET", "/v1/jobs/{id}", get_job, 0, NULL},
    {"DELETE", "/v1/jobs/{id}", delete_job, 0, "GET, HEAD, DELETE"},
    {"POST", "/v1/jobs/{id}/cancel", cancel_job, 0, "POST"},
    {"GET", "/v1/jobs/{id}/events", get_job_events, 0, "GET, HEAD"},
    {"GET", "/healthz", get_health, ROUTE_PUBLIC | ROUTE_PROBE, "GET, HEAD"},
    {"GET", "/readyz", get_readiness, ROUTE_PUBLIC | ROUTE_PROBE, "GET, HEAD"},
    {"GET", "/metrics", get_metrics, ROUTE_PROBE, "GET, HEAD"},
    {"GET", "/openapi.json", get_openapi, ROUTE_PUBLIC, "GET, HEAD"},
    {"GET", "/", get_page, ROUTE_PUBLIC, "GET, HEAD"},
};
enum { ROUTE_COUNT = sizeof routes / sizeof routes[0] };
_Static_assert((int)ROUTE_COUNT <= METRICS_UNROUTED, "each route is counted");

/* A segment that could be no job's id leaves job_id empty, and so names a job that is not there. */
static bool matches(const struct route *route, struct exchange *exchange) {
    static const char placeholder[] = "{id}";
    if (route->handle == get_page) return web_find(exchange->path) != NULL;
    const char *hole = strstr(route->pattern, placeholder);
    if (!hole) return strcmp(route->pattern, exchange->path) == 0;

    size_t prefix_size = (size_t)(hole - route->pattern);
    if (strncmp(route->pattern, exchange->path, prefix_size) != 0) return false;
    const char *id = exchange->path + prefix_size;
    size_t size = strcspn(id, "/");
    if (size == 0 || strcmp(hole + sizeof placeholder - 1, id + size) != 0) return false;
    if (is_identifier(id, size)) memcpy(exchange->job_id, id, size);
    return true;
}

static bool check_role(struct exchange *exchange) {
    return (exchange->route->traits & ROUTE_PROBE) ||
           (exchange->service->settings->role & ROLE_API) ||
           exchange_refuse(exchange, 404, "wrong_role",
                           "this node only runs jobs (--role worker); call an API node");
}

static bool refuse_method(struct exchange *exchange, const struct route *route) {
    exchange_add_header(exchange, "Allow", route->allow);
    if (strcmp(exchange->method, "OPTIONS") != 0)
        return exchange_refuse(exchange, 405, "method_not_allowed", "%s takes %s", route->pattern,
                               route->allow);
    exchange_reply_static(exchange, 204, NULL, NULL, 0);
    return false;
}

bool route_find(struct exchange *exchange) {
    const char *method = strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method;
    for (const struct route *route = routes; route < routes + ROUTE_COUNT; route++) {
        if (!matches(route, exchange)) continue;
        if (strcmp(route->method, method) == 0) {
            exchange->route = route;
            exchange->counts =
                metrics_of_route(&exchange->service->metrics, (size_t)(route - routes),
                                 route->method, route->pattern);
            return check_role(exchange);
        }
        if (route->allow) return refuse_method(exchange, route);
    }
    return exchange_refuse(exchange, 404, "not_found",
                           "there is no such route; /openapi.json lists them");
}
