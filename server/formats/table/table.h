/* An instance from CSV or TSV: a table of items and, before or after it, one of knapsacks.
 *
 * Every row that holds something is read, refused or warned of, except a title with no number in
 * it. In a refusal, `column` counts cells.
 */
#ifndef MKPD_TABLE_H
#define MKPD_TABLE_H

#include "formats/request/input.h"
#include "formats/request/options.h"

/* `usual_delimiter` is the one that the format's name suggests. */
bool table_read(struct text text, char usual_delimiter, const struct options *options,
                struct input *input, struct refusal *refusal);

#endif
