/* One request, from bytes to bytes; see task.h. */
#include "task/task.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/output/packing_csv.h"
#include "formats/output/report.h"
#include "task/steps.h"

enum { HTTP_OK = 200 };

static const char json_media[] = "application/json";
static const char csv_media[] = "text/csv; charset=utf-8";
static const char problem_media[] = "application/problem+json";

struct call {
    const struct task_request *request;
    struct task_observer observer;
    struct task task;
};

/* The reply takes the buffer, unless that ran out of memory. */
static bool reply_with(struct task_reply *reply, int status, const char *content_type,
                       struct buffer *body) {
    bool whole = !body->failed;
    if (!whole) buffer_free(body);
    *reply = (struct task_reply){status, content_type, body->data, .body_size = body->size};
    return whole;
}

static void reply_with_refusal(struct task_reply *reply, const struct refusal *refusal) {
    struct buffer body = {0};
    refusal_write(refusal, &body);
    reply_with(reply, refusal->status, problem_media, &body);
}

static bool reply_with_report(struct task_reply *reply, const struct call *call,
                              const mkp_report *report, mkp_stop_reason stop_reason) {
    struct buffer body = {0};
    bool as_csv = call->request->wants_csv;
    if (as_csv)
        packing_write_csv(&call->task.input, report, &body);
    else
        report_write_json(&call->task.input, report, stop_reason, &body);
    if (!reply_with(reply, HTTP_OK, as_csv ? csv_media : json_media, &body)) return false;
    reply->summary = *mkp_report_summary(report);
    reply->summary.stop_reason = stop_reason;
    return true;
}

static bool is_cancelled(void *context) {
    const struct task_observer *observer = &((struct call *)context)->observer;
    return observer->cancelled(observer->context);
}

static void send_progress(const mkp_report *report, void *context) {
    const struct call *call = context;
    struct task_reply so_far;
    if (reply_with_report(&so_far, call, report, MKP_STOP_SOLVER_FAILURE))
        call->observer.progress(&so_far.summary, &so_far, call->observer.context);
    free(so_far.body);
}

/* Tells the observer that computing starts, and returns the hooks that keep it informed. */
static struct task_hooks start(struct call *call) {
    const struct task_observer *observer = &call->observer;
    if (observer->started)
        observer->started(call->task.options.of[OPTION_TIME_LIMIT].number, observer->context);
    return (struct task_hooks){observer->cancelled ? is_cancelled : NULL,
                               observer->progress ? send_progress : NULL, call};
}

static bool answer_with_report(struct call *call, struct task_reply *reply) {
    mkp_report *report = NULL;
    if (!task_compute(&call->task, start(call), &report)) return false;
    bool written = reply_with_report(reply, call, report, mkp_report_summary(report)->stop_reason);
    mkp_report_free(report);
    return written || refuse_for_memory(&call->task.refusal);
}

static bool answer_with_verdict(struct call *call, struct task_reply *reply) {
    struct verdict verdict;
    struct buffer body = {0};
    if (!task_verify(&call->task, start(call), &verdict)) return false;
    verdict_write_json(&call->task.input, &verdict, &body);
    return reply_with(reply, HTTP_OK, json_media, &body) || refuse_for_memory(&call->task.refusal);
}

static bool answer_with_instance(struct call *call, struct task_reply *reply) {
    struct buffer body = {0};
    instance_write_json(&call->task.input, &body);
    return reply_with(reply, HTTP_OK, json_media, &body) || refuse_for_memory(&call->task.refusal);
}

static bool answer(struct call *call, struct task_reply *reply) {
    if (call->task.kind == TASK_READ) return answer_with_instance(call, reply);
    return call->task.kind == TASK_VERIFY ? answer_with_verdict(call, reply)
                                          : answer_with_report(call, reply);
}

static bool read_request(struct task *task, const struct task_request *request) {
    struct source source = {{request->body, request->body_size}, request->content_type};
    if (!task_open(task, request)) return false;
    return request->kind == TASK_VERIFY ? task_read_instance_and_report(task, source)
                                        : task_read_instance(task, source);
}

void task_run(const struct task_request *request, const struct task_observer *observer,
              struct task_reply *reply) {
    struct call call = {.request = request};
    if (observer) call.observer = *observer;
    if (!read_request(&call.task, request) || !answer(&call, reply))
        reply_with_refusal(reply, &call.task.refusal);
    task_close(&call.task);
}

bool task_validate(const struct task_request *request, enum task_kind *resolved,
                   struct task_reply *reply) {
    struct task task;
    bool valid = read_request(&task, request);
    if (valid)
        *resolved = task.kind;
    else
        reply_with_refusal(reply, &task.refusal);
    task_close(&task);
    return valid;
}

void task_refuse(struct task_reply *reply, int status, const char *code, const char *detail) {
    struct refusal refusal = {.status = status, .code = code};
    (void)snprintf(refusal.detail, sizeof refusal.detail, "%s", detail);
    reply_with_refusal(reply, &refusal);
}
