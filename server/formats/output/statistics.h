/* What a run did, as JSON and for people. The library supplies the names of its counters and
 * techniques. Both functions write nothing for a report without statistics. */
#ifndef MKPD_STATISTICS_H
#define MKPD_STATISTICS_H

#include "formats/text/buffer.h"

/* The report's member, with the comma before it. */
void statistics_write_json(const mkp_report *report, struct buffer *out);

/* The techniques that ran, slowest first, and the counters that moved. */
void statistics_write_text(const mkp_report *report, struct buffer *out);

/* The techniques that found a report's packing and its upper bound; NULL for none. */
struct finders {
    const char *packing, *bound;
};

struct finders statistics_finders(const mkp_report *report);

#endif
