/* An instance from CSV or TSV: a table of items and, before, after or beside it, one of knapsacks.
 *
 * Every row that holds something is read, refused or warned of, except a title with no number in
 * it. In a refusal, `column` counts cells.
 */
#ifndef MKPD_TABLE_H
#define MKPD_TABLE_H

#include "formats/request/input.h"
#include "formats/request/options.h"

/* Whether there is a header of items, by any name that is known or that an option gives. */
bool table_has_header(struct text text, char usual_delimiter, const struct options *options);

/* `usual_delimiter` is the one that the format's name suggests. */
bool table_read(struct text text, char usual_delimiter, const struct options *options,
                struct input *input, struct refusal *refusal);

#endif
