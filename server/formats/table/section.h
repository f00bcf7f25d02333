/* One header and the rows of items or knapsacks under it. Refusals here have their place. */
#ifndef MKPD_SECTION_H
#define MKPD_SECTION_H

#include "formats/table/amounts.h"
#include "formats/table/totals.h"

/* Starts zeroed. */
struct section {
    struct amounts *amounts; /* shared by the sections of a file, with its options and input */
    struct header header;
    size_t line, units_line;
    size_t unlike_line;          /* of a header that was joined to it, though its names differ */
    size_t width, named_width;   /* cells in the header, and up to its last name */
    struct buffer names;         /* each followed by a NUL */
    bool filled[MOST_CELLS];     /* columns with no role, in which something was seen */
    bool has_number[MOST_CELLS]; /* and those with a number in an early row */
    bool has_rule[MOST_CELLS];   /* and those that prove to hold a rule */
    bool has_by_knapsack;        /* a profit or weight is given for each knapsack */
    struct buffer entry_lines;   /* a size_t for each entry, by which its rules are found */
    struct totals totals, subtotals; /* the second restart after each totals row */
    size_t summing_line; /* the last row's line, if it was taken though it equals the sums */
};

/* Nothing is checked until the first row, as this may prove a title. */
void section_start(struct section *section, struct amounts *amounts, const struct row *row,
                   const struct header *header);

void section_free(struct section *section);

/* Empty for a column with no name. */
const char *section_column_name(const struct section *section, size_t column);

/* Whether the column has a role or holds a rule. */
bool section_reads(const struct section *section, size_t column);

/* Whether a row just under the header gives the columns' units, as ",USD,lb" does. */
bool section_has_units_in(const struct section *section, const struct row *row);
/* The unit in that cell of such a row, or NULL. */
const char *section_unit_in(const struct row *row, size_t column);

bool section_add_units(struct section *section, const struct row *row, struct refusal *refusal);

bool section_add_row(struct section *section, const struct row *row, struct refusal *refusal);

/* For after its last row. */
void section_finish(const struct section *section);

bool section_has_names_of(const struct section *section, const struct section *other);

/* Adds a finished section to the table of its kind. The first one becomes that table. */
bool section_join(struct section *table, struct section *section, struct refusal *refusal);

/* The line of the entry with this index, or 0 past the last. */
size_t section_entry_line(const struct section *section, size_t entry);

#endif
