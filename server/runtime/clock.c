/* The steady clock and the calendar. Safe from any thread. */
#include "runtime/clock.h"

#include <stdio.h>
#include <time.h>

double steady_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int64_t unix_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void format_timestamp(int64_t milliseconds, char text[TIMESTAMP_SIZE]) {
    time_t seconds = milliseconds / 1000;
    struct tm calendar;
    size_t length = strftime(text, TIMESTAMP_SIZE, "%FT%T", gmtime_r(&seconds, &calendar));
    snprintf(text + length, TIMESTAMP_SIZE - length, ".%03dZ", (int)(milliseconds % 1000));
}
