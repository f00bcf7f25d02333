/* What a task is asked to do, and within which limits. */
#ifndef MKPD_TASK_REQUEST_H
#define MKPD_TASK_REQUEST_H

#include <stdbool.h>
#include <stddef.h>

enum task_kind {
    TASK_BOUNDS,
    TASK_SOLVE,
    TASK_VERIFY,
    TASK_READ, /* the instance as it was read, with no computing */
    TASK_JOB   /* bounds or solve, as the request's `task` option says */
};

struct task_limits {
    size_t max_items, max_knapsacks; /* copies counted */
    size_t max_id_bytes;
    size_t max_memory; /* bytes, for reading and computing together */
    double max_seconds;
};

extern const struct task_limits task_default_limits;

/* A query parameter or flag, already unescaped. These win over the body's options. */
struct task_parameter {
    const char *name, *value;
};

struct task_request {
    enum task_kind kind;
    const char *body;
    size_t body_size;
    const char *content_type; /* the whole header, or NULL */
    const struct task_parameter *parameters;
    size_t parameter_count;
    bool wants_csv; /* the packing as CSV in place of the report */
    struct task_limits limits;
};

#endif
