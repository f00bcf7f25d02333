/* A thread that waits for the signals without taking them, so that the event loop misses none. */
#include "serve/backstop.h"

#include "runtime/clock.h"
#include "runtime/log.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

static int milliseconds_until(double deadline) {
    return isinf(deadline) ? -1 : (int)(1000 * fmax(deadline - steady_seconds(), 0));
}

static void *stand_by(void *context) {
    const struct backstop *backstop = context;
    struct pollfd watched[] = {{.fd = backstop->dismissal, .events = POLLIN},
                               {.fd = backstop->signals, .events = POLLIN}};
    while (poll(watched, 2, milliseconds_until(backstop->deadline)) < 0)
        if (errno != EINTR) return NULL;
    if (watched[0].revents) return NULL;
    log_event(LEVEL_WARNING, "stopped",
              json_pack("{ss}", "detail", "without waiting any longer for the job store"));
    _exit(EXIT_SUCCESS);
}

void backstop_arm(struct backstop *backstop, double deadline) {
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    *backstop = (struct backstop){.signals = signalfd(-1, &stops, SFD_CLOEXEC),
                                  .dismissal = eventfd(0, EFD_CLOEXEC),
                                  .deadline = deadline};
    backstop->is_armed = backstop->dismissal >= 0 &&
                         pthread_create(&backstop->thread, NULL, stand_by, backstop) == 0;
}

void backstop_disarm(struct backstop *backstop) {
    if (backstop->is_armed) {
        eventfd_write(backstop->dismissal, 1);
        pthread_join(backstop->thread, NULL);
    }
    if (backstop->signals >= 0) close(backstop->signals);
    if (backstop->dismissal >= 0) close(backstop->dismissal);
}
