/* Delimited text to rows; see rows.h. libcsv is fed a line at a time, to know the lines. It is not
 * made strict, since it would refuse an id such as 12" pipe. */
#include "formats/table/rows.h"

#include <csv.h>
#include <stdlib.h>

struct splitter {
    struct csv_parser parser;
    struct buffer store;  /* the row's cells, end to end; it may move until the row has ended */
    struct buffer spaced; /* a line, with one space between its cells */
    struct row row;
    bool row_ended, too_wide;
};

static void add_cell(void *bytes, size_t size, void *context) {
    struct splitter *splitter = context;
    struct row *row = &splitter->row;
    struct text cell = {size > 0 ? bytes : "", size};
    if (row->last_line > row->line && memchr(cell.start, '\n', size))
        for (size_t i = 0; i < size; i++)
            row->quoted_delimiters += cell.start[i] == (char)csv_get_delim(&splitter->parser);
    cell = text_trim(cell);
    if (row->count == MOST_CELLS) {
        splitter->too_wide |= cell.size > 0;
        return;
    }
    buffer_add(&splitter->store, cell.start, cell.size);
    row->cells[row->count++].size = cell.size;
    row->filled_count += cell.size > 0;
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    ((struct splitter *)context)->row_ended = true;
}

static bool finish_row(struct splitter *splitter, struct refusal *refusal) {
    struct row *row = &splitter->row;
    if (splitter->store.failed) return refuse_for_memory(refusal);
    if (splitter->too_wide) {
        refusal_set(refusal, REFUSAL_INVALID_CSV,
                    "a row can have at most %d cells; if the line ends were lost, send the file "
                    "with curl's --data-binary, not -d",
                    MOST_CELLS);
        return refusal_at_line(refusal, row->line, MOST_CELLS + 1);
    }
    for (size_t i = 0, offset = 0; i < row->count; offset += row->cells[i++].size)
        row->cells[i].start = splitter->store.data + offset;
    return true;
}

static void start_row(struct splitter *splitter) {
    struct row *row = &splitter->row;
    row->line = row->last_line + 1;
    row->count = row->filled_count = row->quoted_delimiters = 0;
    splitter->store.size = 0;
    splitter->row_ended = false;
}

/* White space in quotes, or before a bracket as in "Weight (kg)", separates nothing. libcsv would
 * split there, so the second kind goes. */
static struct text singly_spaced(struct text line, struct buffer *out) {
    bool in_quotes = false;
    out->size = 0;
    buffer_add_text(out, "");
    for (line = text_trim(line); line.size > 0; line = text_after(line, 1)) {
        bool is_after_space = false;
        for (size_t space;
             !in_quotes && line.size > (space = text_space_size(line)) && space > 0;) {
            line = text_after(line, space);
            is_after_space = true;
        }
        if (is_after_space && *line.start != '(' && *line.start != '[') buffer_add_char(out, ' ');
        in_quotes ^= *line.start == '"';
        buffer_add_char(out, *line.start);
    }
    return (struct text){out->data, out->size};
}

/* libcsv grows a cell by a fixed step, so a long one is given steps of its own size. */
static bool feed_line(struct splitter *splitter, struct text line) {
    struct csv_parser *parser = &splitter->parser;
    splitter->row.last_line++;
    if (csv_get_delim(parser) == ' ') line = singly_spaced(line, &splitter->spaced);
    if (splitter->spaced.failed) return false;
    csv_set_blk_size(parser, csv_get_buffer_size(parser) + line.size + 1);
    return csv_parse(parser, line.start, line.size, add_cell, end_row, splitter) == line.size &&
           csv_parse(parser, "\n", 1, add_cell, end_row, splitter) == 1;
}

static bool split(struct splitter *splitter, struct text text,
                  bool (*take)(const struct row *, void *), void *context,
                  struct refusal *refusal) {
    struct row *row = &splitter->row;
    start_row(splitter);
    for (struct text line; text_next_line(&text, &line);) {
        if (!feed_line(splitter, line)) return refuse_for_memory(refusal);
        if (!splitter->row_ended) continue;
        if (!finish_row(splitter, refusal) || !take(row, context)) return false;
        start_row(splitter);
    }
    if (row->line > row->last_line) return true;
    refusal_set(refusal, REFUSAL_INVALID_CSV,
                "this cell opens with a quote but does not end with one; put the whole cell in "
                "quotes, and double any quote inside it");
    return refusal_at_line(refusal, row->line, row->count + 1);
}

bool rows_read(struct text text, char delimiter, bool (*take)(const struct row *row, void *context),
               void *context, struct refusal *refusal) {
    struct splitter *splitter = calloc(1, sizeof *splitter);
    if (!splitter) return refuse_for_memory(refusal);
    csv_init(&splitter->parser, CSV_REPALL_NL);
    csv_set_delim(&splitter->parser, (unsigned char)delimiter);
    bool read = split(splitter, text, take, context, refusal);
    csv_free(&splitter->parser);
    buffer_free(&splitter->store);
    buffer_free(&splitter->spaced);
    free(splitter);
    return read;
}
