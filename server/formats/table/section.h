/* One header and the rows of items or knapsacks under it. Refusals here have their place. */
#ifndef MKPD_SECTION_H
#define MKPD_SECTION_H

#include "formats/table/amounts.h"
#include "formats/table/totals.h"

struct section {
    struct amounts *amounts; /* shared by the sections of a file, with its options and input */
    struct header header;
    size_t line;
    size_t width, named_width;       /* cells in the header, and up to its last name */
    struct buffer names;             /* each followed by a NUL */
    bool filled[MOST_CELLS];         /* columns with no role, in which something was seen */
    bool has_number[MOST_CELLS];     /* and those with a number in an early row */
    struct totals totals, subtotals; /* the second restart after each totals row */
    size_t summing_line; /* the last row's line, if it was taken though it equals the sums */
};

/* The caller frees `names`. Nothing is checked until the first row, as this may prove a title. */
void section_start(struct section *section, struct amounts *amounts, const struct row *row,
                   const struct header *header);

/* Whether a row just under the header gives the columns' units, as ",USD,lb" does. */
bool section_has_units_in(const struct section *section, const struct row *row);
bool section_add_units(struct section *section, const struct row *row, struct refusal *refusal);

bool section_add_row(struct section *section, const struct row *row, struct refusal *refusal);

/* With no profits, profit is weight, which is wrong if they are there under an unusual name. */
bool section_check_profits(const struct section *section, struct refusal *refusal);

/* Accounts for the columns that were not read. */
void section_finish(const struct section *section);

#endif
