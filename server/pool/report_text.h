/* The little that the front does to a report, which it holds as text and never parses. */
#ifndef MKPD_REPORT_TEXT_H
#define MKPD_REPORT_TEXT_H

#include "runtime/buffers.h"

/* Sets the stop_reason of a JSON report or summary; NULL makes it null. Leaves other text alone. */
void report_restamp(struct buffer *report, const char *stop_reason);

/* Sets `summary` to the members before the packing, as a JSON object. False when out of memory. */
bool report_summarize(const struct buffer *report, struct buffer *summary);

#endif
