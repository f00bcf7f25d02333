/* The log of --verbose, on standard error: what was asked, a line for each step of progress, and
 * where the time went. It shows no ids, so that it can be pasted into a bug report. */
#ifndef MKPD_PROGRESS_LOG_H
#define MKPD_PROGRESS_LOG_H

#include "task/steps.h"

/* Starts zeroed. */
struct progress_log {
    enum objective objective;
    size_t line_count;
    mkp_summary last;
};

void progress_log_open(const struct task *task);

/* A progress hook, whose context is the log. */
void progress_log_line(const mkp_report *report, void *context);

void progress_log_close(struct progress_log *log, const mkp_report *report);

/* Only the log's last part: the time by technique, and the counters. */
void progress_log_statistics(const mkp_report *report);

#endif
