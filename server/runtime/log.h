/* The daemon's log: one JSON object a line, on standard error. Safe from any thread. */
#ifndef MKPD_LOG_H
#define MKPD_LOG_H

#include <jansson.h>
#include <stdbool.h>

enum log_level { LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR };

/* Writes `event`, then the members of `fields` (which it consumes), the level and the time. */
void log_event(enum log_level level, const char *event, json_t *fields);

/* Says in plain words why the daemon cannot start. Returns false, for the caller to return. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

/* Any bytes as a short JSON string: all but printable ASCII is percent-encoded. */
json_t *printable_text(const char *text);

/* Lines given up because nothing was reading standard error. */
unsigned long log_dropped_lines(void);

#endif
