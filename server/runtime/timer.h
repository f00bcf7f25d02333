/* A one-shot timer on the front's event loop. */
#ifndef MKPD_TIMER_H
#define MKPD_TIMER_H

#include <stdbool.h>
#include <systemd/sd-event.h>

struct timer {
    sd_event_source *source;
    void (*fire)(void *context);
    void *context;
    double due; /* steady_seconds(); infinite while not armed */
};

/* The timer must not move afterwards. False when out of memory. */
bool timer_init(struct timer *timer, sd_event *loop, void (*fire)(void *context), void *context);

/* Makes the timer fire within `seconds`. One already due sooner is left alone, at no cost. */
void timer_arm(struct timer *timer, double seconds);

/* Safe on a zeroed timer, and from inside `fire`. */
void timer_free(struct timer *timer);

#endif
