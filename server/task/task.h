/* One request, from bytes to bytes: read it, call libmkp, write the reply.
 *
 * The command line and the daemon's workers both go through here. Nothing here does I/O.
 */
#ifndef MKPD_TASK_H
#define MKPD_TASK_H

#include "mkp.h"
#include "task/request.h"

struct task_reply {
    int status;               /* HTTP status; anything but 200 carries a problem document */
    const char *content_type; /* static */
    char *body;               /* the caller frees it */
    size_t body_size;
    mkp_summary summary; /* of a report; zero for any other reply */
};

/* Any function may be NULL. */
struct task_observer {
    bool (*cancelled)(void *context);
    /* The request has been read, and computing starts, for at most this many seconds. */
    void (*started)(double time_limit, void *context);
    /* `so_far` is the reply to give should the task go no further: a whole report whose stop_reason
     * is solver_failure. Both arguments are valid only during the call. */
    void (*progress)(const mkp_summary *summary, const struct task_reply *so_far, void *context);
    void *context;
};

/* Always fills the reply; its body is NULL only if even a problem document found no memory. A JSON
 * report is one line, and opens with `status` and `stop_reason`. The observer may be NULL. */
void task_run(const struct task_request *request, const struct task_observer *observer,
              struct task_reply *reply);

/* Reads and checks the request without computing. True gives what a TASK_JOB resolves to; false
 * fills the reply with a problem document. */
bool task_validate(const struct task_request *request, enum task_kind *resolved,
                   struct task_reply *reply);

/* Fills the reply with a problem document of the caller's own. Any thread may call it. */
void task_refuse(struct task_reply *reply, int status, const char *code, const char *detail);

#endif
