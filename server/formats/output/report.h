/* A report or an instance, written as JSON. Numbers are printed exactly as libmkp gives them, never
 * by way of a double, so no bound is rounded here. */
#ifndef MKPD_REPORT_H
#define MKPD_REPORT_H

#include "formats/request/input.h"

/* `stop_reason` is apart from the report's own, for one that is written before the end. */
void report_write_json(const struct input *input, const mkp_report *report,
                       mkp_stop_reason stop_reason, struct buffer *out);

/* For a finished report whose statistics were gathered for another purpose. */
void report_write_without_statistics(const struct input *input, const mkp_report *report,
                                     struct buffer *out);

/* The instance as it was read, with every default filled in and the warnings under `meta`. Reading
 * it again gives the same instance. */
void instance_write_json(const struct input *input, struct buffer *out);

/* "optimal", "feasible", "infeasible" or "unknown". */
const char *report_status(const mkp_report *report);

const char *stop_reason_name(mkp_stop_reason reason);

/* Steps through the report's warnings, the input's among them: NULL gives the first, and follows
 * the last. */
const char *report_next_warning(const struct input *input, const mkp_report *report,
                                const char *previous);

#endif
