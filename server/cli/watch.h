/* A computation as seen from a terminal: a live progress line, and Ctrl-C to wind it up. */
#ifndef MKPD_WATCH_H
#define MKPD_WATCH_H

#include "task/steps.h"

/* From here SIGINT or SIGTERM cancels the computation; a later one ends the process. The line is
 * drawn only if `show_progress` is set and standard error is a terminal. */
struct task_hooks watch_start(bool show_progress, enum objective objective);

/* Clears the line. */
void watch_stop(void);

#endif
