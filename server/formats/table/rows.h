/* Delimited text to rows of cells, through libcsv, each row with the line where it starts. */
#ifndef MKPD_ROWS_H
#define MKPD_ROWS_H

#include "formats/request/refusal.h"

enum { MOST_CELLS = 1024 };

struct row {
    size_t line, last_line;        /* they differ when a quoted cell holds a line end */
    size_t count;                  /* of cells; empty ones past MOST_CELLS are dropped */
    size_t filled_count;           /* of cells that are not empty */
    size_t quoted_delimiters;      /* inside cells that hold a line end */
    struct text cells[MOST_CELLS]; /* trimmed */
};

/* A cell past the row's end is empty. */
static inline struct text row_cell(const struct row *row, size_t column) {
    return column < row->count ? row->cells[column] : text_of("");
}

/* Passes each row to `take`, empty ones included, until that returns false. A row is valid only
 * during the call. The delimiter ' ' is any run of white space. False if `take` stopped it, or with
 * a refusal if the text is at fault. */
bool rows_read(struct text text, char delimiter, bool (*take)(const struct row *row, void *context),
               void *context, struct refusal *refusal);

#endif
