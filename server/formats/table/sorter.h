/* One reading of a table: sorts its rows into titles, headers, data and notes. */
#ifndef MKPD_SORTER_H
#define MKPD_SORTER_H

#include "formats/table/section.h"

enum table_part {
    PART_WHOLE,
    PART_WITH_CAPACITY_LINES, /* the whole, where a row such as "Capacity,50" gives knapsacks */
    PART_ITEMS,               /* of two tables side by side, all but the columns in `beside` */
    PART_BESIDE               /* only those */
};

/* What a refused reading went without, which another reading might find. */
enum lack { LACK_NOTHING, LACK_HEADER, LACK_NAME, LACK_KNAPSACKS };

/* The caller sets `part`. The rest is what the readings so far have found. */
struct sorting {
    enum table_part part;
    enum lack lack;
    bool saw_capacity_line;
    struct span beside;
};

/* Adds the entries to the input, and joins their sections to `tables`. */
bool sorter_read(struct amounts *amounts, struct section tables[ENTRY_KINDS],
                 struct sorting *sorting, struct refusal *refusal);

#endif
