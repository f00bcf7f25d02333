/* The daemon's log.
 *
 * A line is one write, short enough for a pipe to keep whole. A reader that stops reading costs
 * the daemon one short wait; after that, lines are counted and dropped until it reads again.
 */
#include "runtime/log.h"

#include "runtime/clock.h"

#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_TEXT = 400, PATIENCE_MILLISECONDS = 100 };

static atomic_ulong dropped_lines;
static atomic_bool reader_stalled;

static void write_line(const char *line, size_t size) {
    struct pollfd output = {.fd = STDERR_FILENO, .events = POLLOUT};
    bool written = poll(&output, 1, reader_stalled ? 0 : PATIENCE_MILLISECONDS) > 0 &&
                   write(STDERR_FILENO, line, size) == (ssize_t)size;
    reader_stalled = !written;
    if (!written) dropped_lines++;
}

void log_event(enum log_level level, const char *event, json_t *fields) {
    static const char *const level_names[] = {"info", "warning", "error"};
    char now[TIMESTAMP_SIZE];
    format_timestamp(unix_milliseconds(), now);

    json_t *entry = json_pack("{ss}", "event", event);
    json_object_update_new(entry, fields);
    json_object_set_new(entry, "level", json_string(level_names[level]));
    json_object_set_new(entry, "time", json_string(now));

    char line[PIPE_BUF];
    size_t size = json_dumpb(entry, line, sizeof line, JSON_COMPACT | JSON_REAL_PRECISION(6));
    json_decref(entry);
    if (size == 0 || size >= sizeof line) {
        dropped_lines++;
        return;
    }
    line[size] = '\n';
    write_line(line, size + 1);
}

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("mkpd serve: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

json_t *printable_text(const char *text) {
    char printable[LONGEST_TEXT + sizeof "%FF"];
    size_t size = 0;
    for (const unsigned char *next = (const void *)text; *next && size < LONGEST_TEXT; next++) {
        if (*next >= ' ' && *next <= '~')
            printable[size++] = (char)*next;
        else
            size += (size_t)snprintf(printable + size, sizeof "%FF", "%%%02X", *next);
    }
    return json_stringn(printable, size);
}

unsigned long log_dropped_lines(void) { return dropped_lines; }
