/* A packing as CSV: one row for each copy of an item, packed ones first.
 *
 * An id that a spreadsheet would run as a formula gets an apostrophe in front. Warnings, if there
 * are any, go in a last column of the first row, so that they are not lost with the report.
 */
#ifndef MKPD_PACKING_CSV_H
#define MKPD_PACKING_CSV_H

#include "formats/request/input.h"

void packing_write_csv(const struct input *input, const mkp_report *report, struct buffer *out);

#endif
