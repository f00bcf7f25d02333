/* Whether a row is a header, and which column holds what. */
#ifndef MKPD_HEADER_H
#define MKPD_HEADER_H

#include "formats/request/options.h"
#include "formats/request/vocabulary.h"
#include "formats/table/rows.h"

#define NO_COLUMN SIZE_MAX

struct column {
    size_t index; /* from 0, or NO_COLUMN */
    size_t rival; /* another column with as good a claim to the role, or NO_COLUMN */
    bool guessed; /* its name only suggests the role, as "price" does profit */
    const char *unit;
};

/* The columns from `first` to just before `end`. */
struct span {
    size_t first, end;
    bool is_set_apart; /* from the items, by a column with no name */
};

struct header {
    enum entry_kind kind;
    struct column columns[ROLE_COUNT];
    size_t known_count; /* of roles that have a column */
    bool is_data; /* there is no header: the options number the columns, and this row is an item */
    bool goes_by_order; /* only its place after the items says that it lists knapsacks */
    struct span beside; /* among items, a capacity and what goes with it; else `end` is 0 */
};

/* The numbers of the items' columns count only where `by_number` is set. */
bool header_read(const struct row *row, const struct options *options, enum reach reach,
                 bool by_number, struct header *header);

/* The option that names the role's column. */
enum option_id role_option(enum role role);

/* Whether the option says that the table has no such column. */
bool role_declined(const struct options *options, enum role role);

/* Of weights or capacities, whichever the table has. */
static inline enum role header_size_role(const struct header *header) {
    return size_role(header->kind);
}

#endif
