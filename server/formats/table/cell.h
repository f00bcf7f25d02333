/* A number as a spreadsheet shows it: 1,234.5, 1.234,5, 1 234,5, $12, 48 kg or (7). */
#ifndef MKPD_CELL_H
#define MKPD_CELL_H

#include "formats/request/options.h"
#include "formats/table/rows.h"
#include "formats/text/number.h"

enum { DECIMAL_MARKS = 2 };

/* Its reading under each decimal mark. 1,234 has two, which differ; 12 has two that agree. */
struct cell_number {
    bool reads[DECIMAL_MARKS];
    mkp_number value[DECIMAL_MARKS];
    const char *unit; /* from unit_find, or NULL */
};

/* False if it is a number under neither mark. */
bool cell_read(struct text cell, struct cell_number *number);

/* Sets shown[mark] if the cell is a number only with that decimal mark. */
void cell_show_mark(struct text cell, bool shown[DECIMAL_MARKS]);

/* "unlimited", "∞" or the like. */
bool cell_is_unlimited(struct text cell);

bool cell_is_number(struct text cell);
bool row_holds_number(const struct row *row);

#endif
