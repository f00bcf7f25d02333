/* Ends the process when the main thread is blocked and should not be waited for.
 *
 * Opening and closing the job store happen outside the event loop, and nothing can interrupt a
 * stalled disk. To the store, an exit is then a crash, which loses no accepted job.
 */
#ifndef MKPD_BACKSTOP_H
#define MKPD_BACKSTOP_H

#include <pthread.h>
#include <stdbool.h>

struct backstop {
    int signals, dismissal; /* descriptors */
    double deadline;
    pthread_t thread;
    bool is_armed;
};

/* Until it is disarmed, the process exits with 0 on SIGTERM or SIGINT, which must be blocked, or
 * at `deadline` in steady_seconds(), which may be infinite. Does nothing if it has no resources. */
void backstop_arm(struct backstop *backstop, double deadline);
void backstop_disarm(struct backstop *backstop);

#endif
