/* Whether the comma in 10,5 or 1,200 separates two numbers of a plain text, or lies inside one.
 *
 * It separates, unless some line has such a comma and also numbers with no comma between them, as
 * in "10,5 3". Then it is a decimal comma, or it needs the `decimal` option if it could also group
 * thousands. Whatever may be meant otherwise is warned of.
 */
#ifndef MKPD_COMMAS_H
#define MKPD_COMMAS_H

#include "formats/layout/words.h"

struct commas {
    enum comma meaning;
    bool is_doubtful, is_unknown;
    bool is_thousands_like; /* each has three digits after it */
    struct scanner example; /* at the word before the first such comma */
    struct scanner hole;    /* at a word before an empty cell, as in 5,,7; else its word is empty */
};

struct commas commas_survey(struct text text, const struct options *options);

/* Refuses commas of unknown meaning, and an empty cell. Warns of a doubtful meaning. */
bool commas_check(const struct commas *commas, struct input *input, struct refusal *refusal);

/* Adds the doubt, if there is one, to a refusal that it may have caused. */
void commas_explain(const struct commas *commas, struct refusal *refusal);

#endif
