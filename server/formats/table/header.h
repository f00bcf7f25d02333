/* Whether a row is a header, and which column holds what. */
#ifndef MKPD_HEADER_H
#define MKPD_HEADER_H

#include "formats/request/input.h"
#include "formats/request/options.h"
#include "formats/table/rows.h"

/* The first four are the amounts, and equal enum amount. */
enum role { ROLE_PROFIT, ROLE_WEIGHT, ROLE_CAPACITY, ROLE_QUANTITY, ROLE_ID, ROLE_COUNT };

#define NO_COLUMN SIZE_MAX

struct column {
    size_t index; /* from 0, or NO_COLUMN */
    size_t rival; /* another column with as good a claim to the role, or NO_COLUMN */
    bool guessed; /* its name only suggests the role, as "price" does profit */
    const char *unit;
};

struct header {
    enum entry_kind kind;
    struct column columns[ROLE_COUNT];
    size_t known_count; /* of roles that have a column */
    bool is_data; /* there is no header: the options number the columns, and this row is an item */
};

/* Column numbers in the options count only where `by_number` is set. */
bool header_read(const struct row *row, const struct options *options, bool by_number,
                 struct header *header);

/* "weight", and the option that names its column. */
const char *role_name(enum role role);
enum option_id role_option(enum role role);

/* Whether the option says that the table has no such column. */
bool role_declined(const struct options *options, enum role role);

/* Of weights or capacities, whichever the table has. */
static inline enum role header_size_role(const struct header *header) {
    return header->kind == ENTRY_ITEM ? ROLE_WEIGHT : ROLE_CAPACITY;
}

#endif
