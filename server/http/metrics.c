#include "http/metrics.h"

const double metrics_bucket_seconds[METRICS_BUCKETS] = {0.001, 0.005, 0.025, 0.1, 0.5,
                                                        2.5,   10,    30,    300, 3600};

struct route_metrics *metrics_of_route(struct metrics *metrics, size_t row, const char *method,
                                       const char *pattern) {
    struct route_metrics *counts = &metrics->routes[row];
    counts->method = method;
    counts->pattern = pattern;
    return counts;
}

void metrics_count_request(struct route_metrics *counts, int status, double seconds) {
    for (size_t slot = 0; slot < METRICS_MAX_STATUSES; slot++) {
        if (counts->replies[slot].count > 0 && counts->replies[slot].status != status) continue;
        counts->replies[slot].status = status;
        counts->replies[slot].count++;
        break;
    }
    for (size_t bucket = 0; bucket < METRICS_BUCKETS; bucket++)
        counts->within[bucket] += seconds <= metrics_bucket_seconds[bucket];
    counts->count++;
    counts->seconds += seconds;
}

void metrics_count_report(struct metrics *metrics, const mkp_summary *summary) {
    size_t reason = summary->stop_reason;
    if (reason < METRICS_STOP_REASONS) metrics->reports[reason]++;
}
