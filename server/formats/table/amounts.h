/* The value of a table's cell, given what the rest of the table shows.
 *
 * 1,234 and 1.234 each have two readings. The `decimal` option decides, else the table's other
 * numbers. Failing both, a point is a decimal point unless semicolons separate the cells, a comma
 * groups thousands if commas separate them, and anything else is refused.
 */
#ifndef MKPD_AMOUNTS_H
#define MKPD_AMOUNTS_H

#include "formats/table/dialect.h"

struct amounts {
    struct text text; /* the whole table */
    char delimiter;
    const struct options *options;
    struct input *input;

    bool surveyed, warned;
    bool shown[DECIMAL_MARKS];
    const char *units[ROLE_ID]; /* the first met for each role */
};

/* The caller adds the place to a refusal. */
bool amounts_read(struct amounts *amounts, const struct row *row, size_t column, enum role role,
                  mkp_number *number, struct refusal *refusal);

/* Refuses a unit other than the role's earlier one. Weights and capacities share theirs. */
bool amounts_note_unit(struct amounts *amounts, enum role role, const char *unit,
                       struct refusal *refusal);

#endif
