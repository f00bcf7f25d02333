/* A timer signals the thread, and goes on doing so, since a signal may land between two calls. */
#include "jobs/nats/interrupter.h"

#include "runtime/clock.h"

#include <signal.h>
#include <unistd.h>

#ifndef sigev_notify_thread_id /* as timer_create(2) calls it, but not glibc 2.36 */
#define sigev_notify_thread_id _sigev_un._tid
#endif

enum { REPEAT_NANOSECONDS = 20 * 1000 * 1000 };

static void do_nothing(int number) { (void)number; }

bool interrupter_start(struct interrupter *interrupter, double seconds) {
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGRTMIN);
    sigaction(SIGRTMIN, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    pthread_sigmask(SIG_UNBLOCK, &alarm, NULL);

    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGRTMIN};
    event.sigev_notify_thread_id = gettid();
    if (timer_create(CLOCK_MONOTONIC, &event, &interrupter->timer) != 0) return false;
    interrupter->deadline = steady_seconds() + seconds;
    time_t whole = (time_t)seconds;
    struct itimerspec schedule = {.it_value = {whole, (long)((seconds - (double)whole) * 1e9)},
                                  .it_interval.tv_nsec = REPEAT_NANOSECONDS};
    timer_settime(interrupter->timer, 0, &schedule, NULL);
    return true;
}

bool interrupter_stop(struct interrupter *interrupter) {
    timer_delete(interrupter->timer);
    return steady_seconds() >= interrupter->deadline;
}
