/* An instance as labelled lists, as in a question, a program, or a table on its side:
 *
 *   values: 10 13 7        weights = [5, 7, 4]        Capacity,12,8
 *
 * A list goes on until the next line that starts with a word.
 */
#ifndef MKPD_LABELLED_H
#define MKPD_LABELLED_H

#include "formats/request/input.h"
#include "formats/request/options.h"

enum labelled_likeness {
    LABELLED_UNLIKE,
    LABELLED_LIKE, /* but it could be the titles of a table */
    LABELLED_SURE  /* though its labels may look like headers of one column */
};

enum labelled_likeness labelled_likeness(struct text text);

/* The text is at least LABELLED_LIKE. */
bool labelled_read(struct text text, const struct options *options, struct input *input,
                   struct refusal *refusal);

#endif
