/* A deadline for a library call that has none: from then on, whatever system call this thread is
 * blocked in fails with EINTR. */
#ifndef MKPD_NATS_INTERRUPTER_H
#define MKPD_NATS_INTERRUPTER_H

#include <stdbool.h>
#include <time.h>

struct interrupter {
    timer_t timer;
    double deadline;
};

/* False if the kernel has no timer to give. */
bool interrupter_start(struct interrupter *interrupter, double seconds);

/* Returns whether the deadline has passed. */
bool interrupter_stop(struct interrupter *interrupter);

#endif
