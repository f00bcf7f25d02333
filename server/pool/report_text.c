/* Finds a report's members by searching its text. A user's string cannot be mistaken for a key,
 * because the quotes inside one are escaped. */
#include "pool/report_text.h"

#include <stdio.h>

void report_restamp(struct buffer *report, const char *stop_reason) {
    static const char opening[] = "{\"status\":", key[] = ",\"stop_reason\":";
    if (report->size == 0 || strncmp(report->data, opening, sizeof opening - 1) != 0) return;
    const char *member = strstr(report->data, key);
    if (!member) return;

    char value[32] = "null";
    if (stop_reason) snprintf(value, sizeof value, "\"%s\"", stop_reason);
    size_t start = (size_t)(member - report->data) + sizeof key - 1;
    size_t old_end = start + strcspn(report->data + start, ",}");
    size_t new_end = start + strlen(value);
    size_t rest = report->size - old_end;
    if (!buffer_reserve(report, sizeof value)) return;
    memmove(report->data + new_end, report->data + old_end, rest + 1);
    memcpy(report->data + start, value, new_end - start);
    report->size = new_end + rest;
}

bool report_summarize(const struct buffer *report, struct buffer *summary) {
    const char *packing = strstr(report->data, ",\"packing\":");
    buffer_free(summary);
    if (!packing) return true;
    buffer_add(summary, report->data, (size_t)(packing - report->data));
    buffer_add_char(summary, '}');
    return !summary->failed;
}
