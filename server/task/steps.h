/* The steps of task_run, for the command line, which shows their results in its own way.
 *
 * A step that returns false leaves the reason in task->refusal.
 */
#ifndef MKPD_STEPS_H
#define MKPD_STEPS_H

#include "formats/output/verdict.h"
#include "formats/source.h"
#include "task/request.h"

struct task {
    enum task_kind kind; /* never TASK_JOB once the instance is read */
    struct task_limits limits;
    struct options options;
    struct input input;
    struct claim claim; /* only to verify */
    struct refusal refusal;
};

/* What libmkp calls while it computes. Either function may be NULL. */
struct task_hooks {
    bool (*cancelled)(void *context);
    void (*progress)(const mkp_report *report, void *context);
    void *context;
};

/* Takes the request's limits and parameters, which must outlive the task, but not its body. Call
 * task_close whatever this returns. */
bool task_open(struct task *task, const struct task_request *request);
void task_close(struct task *task);

bool task_read_instance(struct task *task, struct source source);

/* To verify, read a report after the instance, or both from {"instance": ..., "report": ...}. */
bool task_read_report(struct task *task, struct source source);
bool task_read_instance_and_report(struct task *task, struct source source);

/* The verdict lasts as long as the task. */
bool task_verify(struct task *task, struct task_hooks hooks, struct verdict *verdict);

/* On success the caller owns *report. */
bool task_compute(struct task *task, struct task_hooks hooks, mkp_report **report);

#endif
