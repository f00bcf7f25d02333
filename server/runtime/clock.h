/* The two clocks: a steady one for deadlines, and the calendar for what people read. */
#ifndef MKPD_CLOCK_H
#define MKPD_CLOCK_H

#include <stdint.h>

enum { TIMESTAMP_SIZE = sizeof "2026-01-31T23:59:59.999Z" };

/* Seconds on a clock that never steps and that every process on the machine shares. */
double steady_seconds(void);

int64_t unix_milliseconds(void);

/* RFC 3339, in UTC. */
void format_timestamp(int64_t milliseconds, char text[TIMESTAMP_SIZE]);

#endif
