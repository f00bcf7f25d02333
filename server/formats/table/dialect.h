/* What a table's own text says of its delimiter and its decimal mark. */
#ifndef MKPD_DIALECT_H
#define MKPD_DIALECT_H

#include "formats/table/cell.h"
#include "formats/table/header.h"

/* Trying a row as a header is slow, so there is a limit on the cells of rows that are not data. */
enum { MOST_TITLE_LINES = 200, MOST_OTHER_CELLS = 250000 };

/* A table, and how its cells and their names are told. */
struct dialect {
    struct text text;
    const struct options *options;
    enum reach reach;
    char delimiter;
};

/* Sets the delimiter to the option's, else the one that gives the best header, with `usual` winning
 * ties. A table of one column is given a tab, which leaves its decimal commas alone. */
void dialect_choose_delimiter(struct dialect *dialect, char usual);

bool dialect_has_items_header(const struct dialect *dialect);

/* Sets shown[mark] if some amount in the table can be read only with that decimal mark. */
void dialect_decimal_marks(const struct dialect *dialect, bool shown[DECIMAL_MARKS]);

#endif
