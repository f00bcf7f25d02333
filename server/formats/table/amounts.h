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
    struct dialect dialect;
    struct input *input;

    bool surveyed, warned;
    bool shown[DECIMAL_MARKS];
    struct units units;
};

/* For a cell that is not empty. `what` names the amount in a refusal, and the caller adds the
 * place. */
bool amounts_parse(struct amounts *amounts, struct text cell, size_t line, const char *what,
                   mkp_number *number, const char **unit, struct refusal *refusal);

/* The same for any cell of a role, with its unit and its range checked. */
bool amounts_read(struct amounts *amounts, struct text cell, size_t line, enum role role,
                  mkp_number *number, struct refusal *refusal);

#endif
