/* Counts of what the daemon has done, and their Prometheus text. No label holds a user's text. */
#ifndef MKPD_METRICS_H
#define MKPD_METRICS_H

#include "runtime/buffers.h"

struct route;
struct service;

enum {
    METRICS_MAX_ROUTES = 16,
    METRICS_MAX_STATUSES = 16, /* more than any one route can give */
    METRICS_BUCKETS = 10,
    METRICS_STOP_REASONS = MKP_STOP_SOLVER_FAILURE + 1
};

struct route_metrics {
    struct {
        int status;
        unsigned long count;
    } replies[METRICS_MAX_STATUSES];
    unsigned long within[METRICS_BUCKETS], count;
    double seconds;
};

struct metrics {
    struct route_metrics routes[METRICS_MAX_ROUTES]; /* by row, then one for all other requests */
    unsigned long reports[METRICS_STOP_REASONS];
    unsigned long slow_clients;
    int64_t started_at; /* unix_milliseconds() */
};

/* `route` is NULL for a request that reached none. */
void metrics_count_request(struct metrics *metrics, const struct route *route, int status,
                           double seconds);
void metrics_count_report(struct metrics *metrics, const mkp_summary *summary);

void metrics_write(const struct service *service, struct buffer *out);

#endif
