/* A one-shot timer on sd-event, accurate to a millisecond. */
#include "runtime/timer.h"

#include "runtime/clock.h"

#include <math.h>

enum { ACCURACY_MICROSECONDS = 1000 };

static int expire(sd_event_source *source, uint64_t due, void *context) {
    (void)source, (void)due;
    struct timer *timer = context;
    timer->due = INFINITY;
    timer->fire(timer->context);
    return 0;
}

bool timer_init(struct timer *timer, sd_event *loop, void (*fire)(void *context), void *context) {
    *timer = (struct timer){.fire = fire, .context = context, .due = INFINITY};
    return sd_event_add_time(loop, &timer->source, CLOCK_MONOTONIC, UINT64_MAX,
                             ACCURACY_MICROSECONDS, expire, timer) >= 0;
}

void timer_arm(struct timer *timer, double seconds) {
    double due = steady_seconds() + seconds;
    if (due >= timer->due) return;
    timer->due = due;
    sd_event_source_set_time(timer->source, (uint64_t)(due * 1e6));
    sd_event_source_set_enabled(timer->source, SD_EVENT_ONESHOT);
}

void timer_free(struct timer *timer) {
    timer->source = sd_event_source_disable_unref(timer->source);
}
