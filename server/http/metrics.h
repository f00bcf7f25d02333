/* Counts of what the daemon has done. */
#ifndef MKPD_METRICS_H
#define MKPD_METRICS_H

#include "mkp.h"

enum {
    METRICS_MAX_ROUTES = 16,
    METRICS_UNROUTED = METRICS_MAX_ROUTES - 1, /* the row of requests that reached no route */
    METRICS_MAX_STATUSES = 16,                 /* more than any one route can give */
    METRICS_BUCKETS = 10,
    METRICS_STOP_REASONS = MKP_STOP_SOLVER_FAILURE + 1
};

extern const double metrics_bucket_seconds[METRICS_BUCKETS];

struct route_metrics {
    const char *method, *pattern;
    struct {
        int status;
        unsigned long count;
    } replies[METRICS_MAX_STATUSES];
    unsigned long within[METRICS_BUCKETS], count;
    double seconds;
};

struct metrics {
    struct route_metrics routes[METRICS_MAX_ROUTES];
    unsigned long reports[METRICS_STOP_REASONS];
    unsigned long slow_clients;
    int64_t started_at; /* unix_milliseconds() */
};

/* The counts in a row, labelled with two texts that last as long as the program. */
struct route_metrics *metrics_of_route(struct metrics *metrics, size_t row, const char *method,
                                       const char *pattern);

void metrics_count_request(struct route_metrics *counts, int status, double seconds);
void metrics_count_report(struct metrics *metrics, const mkp_summary *summary);

#endif
