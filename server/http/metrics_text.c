/* The metrics, in Prometheus's text format. docs/operations.md lists them. */
#include "http/metrics_text.h"

#include "formats/output/report.h"
#include "jobs/jobs.h"
#include "runtime/log.h"
#include "runtime/usage.h"

#include <stdio.h>

/* Writes a family's heading, and returns its name for the samples. */
static const char *family(struct buffer *out, const char *name, const char *help) {
    const char *type = strstr(name, "_total")      ? "counter"
                       : strstr(name, "_duration") ? "histogram"
                                                   : "gauge";
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
    return name;
}

static void single(struct buffer *out, const char *name, const char *help, size_t value) {
    buffer_printf(out, "%s %zu\n", family(out, name, help), value);
}

static void labelled(struct buffer *out, const char *name, const char *label, const char *text,
                     size_t value) {
    buffer_printf(out, "%s{%s=\"%s\"} %zu\n", name, label, text, value);
}

enum { LABELS_SIZE = 80 };

static void label_route(const struct route_metrics *counts, char labels[LABELS_SIZE]) {
    snprintf(labels, LABELS_SIZE, "method=\"%s\",route=\"%s\"", counts->method, counts->pattern);
}

static void write_requests(const struct metrics *metrics, struct buffer *out) {
    char labels[LABELS_SIZE];
    const char *name = family(out, "mkpd_http_requests_total", "Requests; 499 if the client left.");
    for (size_t row = 0; row < METRICS_MAX_ROUTES; row++) {
        const struct route_metrics *counts = &metrics->routes[row];
        if (counts->count == 0) continue;
        label_route(counts, labels);
        for (size_t slot = 0; slot < METRICS_MAX_STATUSES && counts->replies[slot].count; slot++)
            buffer_printf(out, "%s{%s,status=\"%d\"} %lu\n", name, labels,
                          counts->replies[slot].status, counts->replies[slot].count);
    }

    name = family(out, "mkpd_http_request_duration_seconds", "From headers to the reply's end.");
    for (size_t row = 0; row < METRICS_MAX_ROUTES; row++) {
        const struct route_metrics *counts = &metrics->routes[row];
        if (counts->count == 0) continue;
        label_route(counts, labels);
        for (size_t bucket = 0; bucket < METRICS_BUCKETS; bucket++)
            buffer_printf(out, "%s_bucket{%s,le=\"%g\"} %lu\n", name, labels,
                          metrics_bucket_seconds[bucket], counts->within[bucket]);
        buffer_printf(out, "%s_bucket{%s,le=\"+Inf\"} %lu\n", name, labels, counts->count);
        buffer_printf(out, "%s_sum{%s} %.6f\n", name, labels, counts->seconds);
        buffer_printf(out, "%s_count{%s} %lu\n", name, labels, counts->count);
    }

    name = family(out, "mkpd_reports_total", "Reports given to synchronous calls.");
    for (size_t reason = 0; reason < METRICS_STOP_REASONS; reason++)
        labelled(out, name, "stop_reason", stop_reason_name((mkp_stop_reason)reason),
                 metrics->reports[reason]);
}

static void write_pools(const struct service *service, struct buffer *out) {
    const struct pool *pools[] = {service->calls, service->checks, jobs_pool(service->jobs)};
    struct pool_counts counts[sizeof pools / sizeof pools[0]];
    size_t count = 0;
    for (size_t index = 0; index < sizeof pools / sizeof pools[0]; index++)
        if (pools[index]) counts[count++] = pool_count(pools[index]);

    const char *name = family(out, "mkpd_workers", "Worker processes alive.");
    for (size_t i = 0; i < count; i++)
        labelled(out, name, "pool", counts[i].name, counts[i].workers);
    name = family(out, "mkpd_workers_busy", "Worker processes at work.");
    for (size_t i = 0; i < count; i++) labelled(out, name, "pool", counts[i].name, counts[i].busy);
    name = family(out, "mkpd_queue_length", "Requests waiting for a worker.");
    for (size_t i = 0; i < count; i++)
        labelled(out, name, "pool", counts[i].name, counts[i].queued);
    name = family(out, "mkpd_workers_lost_total", "Workers that died or were killed.");
    for (size_t i = 0; i < count; i++)
        labelled(out, name, "pool", counts[i].name, counts[i].restarts);
}

static void write_store(const struct store_status *store, struct buffer *out) {
    single(out, "mkpd_store_up", "Whether the job store answers.", store->up);
    single(out, "mkpd_stored_bytes", "Bytes counted against --max-stored.", store->census.bytes);
    const char *name = family(out, "mkpd_jobs", "Jobs in the store, from every node.");
    for (enum job_state state = 0; state < JOB_STATE_COUNT; state++)
        labelled(out, name, "state", job_state_name(state), store->census.jobs[state]);
}

void metrics_write(const struct service *service, struct buffer *out) {
    const struct metrics *metrics = &service->metrics;
    labelled(out, family(out, "mkpd_build_info", "The version."), "version", MKP_VERSION, 1);
    write_requests(metrics, out);
    write_pools(service, out);
    write_store(jobs_store_status(service->jobs), out);
    single(out, "mkpd_connections", "Open connections.", service->connections);
    single(out, "mkpd_buffered_bytes", "Bytes counted against --max-buffered.", service->buffered);
    single(out, "mkpd_slow_clients_total", "Connections cut for trickling.", metrics->slow_clients);
    single(out, "mkpd_log_lines_dropped_total", "Log lines that nothing read.",
           log_dropped_lines());
    single(out, "process_resident_memory_bytes", "The front's memory.", memory_in_use().resident);
    single(out, "process_open_fds", "The front's descriptors.", descriptors_in_use());
    single(out, "process_start_time_seconds", "When the front started, in Unix time.",
           (size_t)metrics->started_at / 1000);
}
