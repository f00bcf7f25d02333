/* Sorts a table's rows into titles, headers, data and notes; see table.h. */
#include "formats/table/table.h"

#include "formats/table/section.h"

/* A row with only some text in it. Before a header it is a title, and at the end a note, but among
 * data it is an entry with empty cells, so what follows decides. */
struct remark {
    size_t line;    /* 0 for none */
    bool set_apart; /* by an empty row */
    bool is_short;  /* it lacks the delimiters of a row of data */
    struct refusal as_data;
};

struct reader {
    struct amounts amounts;
    struct section section;
    struct refusal *refusal;
    bool in_section, section_open; /* it has a header; it has a row too */
    bool knapsacks_replaced, after_empty_row;
    bool has_header[ENTRY_KINDS], has_rows[ENTRY_KINDS];
    struct header first_headers[ENTRY_KINDS]; /* that had rows */
    struct remark remark;
    size_t other_cells;
    size_t first_line; /* that holds anything */
};

static bool refuse_for_no_header(const struct reader *reader) {
    const char *named = reader->amounts.options->of[OPTION_WEIGHT_COLUMN].text;
    struct text text = text_trim(reader->amounts.text);
    const char *advice = "start with a header such as id,profit,weight, or give the columns' names "
                         "or numbers in the weight_column and profit_column options";
    if (!memchr(text.start, '\n', text.size))
        advice = "the input is a single line; if its line ends were lost, send it with curl's "
                 "--data-binary, not -d";
    if (text_take_prefix(&text, "{"))
        advice = "this looks like JSON, so set the format option to json";
    refusal_set(reader->refusal, REFUSAL_MISSING_FIELD,
                "found no header with a column \"%.60s\"; %s", named ? named : "weight", advice);
    return refusal_at_line(reader->refusal, reader->first_line > 0 ? reader->first_line : 1, 1);
}

static bool holds_number(const struct row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (cell_is_number(row->cells[i])) return true;
    return false;
}

static bool take_title(struct reader *reader, const struct row *row) {
    if (row->line >= MOST_TITLE_LINES) return refuse_for_no_header(reader);
    if (holds_number(row))
        input_warn(reader->amounts.input, "line %zu is above the header, and was left out",
                   row->line);
    return true;
}

static void drop_remark(struct reader *reader) {
    input_warn(reader->amounts.input, "line %zu holds only text, and was left out",
               reader->remark.line);
    reader->remark.line = 0;
}

static bool refuse_remark(const struct reader *reader) {
    *reader->refusal = reader->remark.as_data;
    return false;
}

static bool same_columns(const struct header *a, const struct header *b) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (a->columns[role].index != b->columns[role].index ||
            a->columns[role].guessed != b->columns[role].guessed)
            return false;
    return true;
}

/* A section counts from its first row, since a lone "Weights" above the header is a title. */
static bool open_section(struct reader *reader) {
    const struct header *header = &reader->section.header;
    enum entry_kind kind = header->kind;
    if (!reader->has_rows[kind]) {
        reader->has_rows[kind] = true;
        reader->first_headers[kind] = *header;
        if (kind == ENTRY_KNAPSACK)
            reader->knapsacks_replaced = !input_wants_knapsacks(reader->amounts.input);
        return true;
    }
    if (!same_columns(header, &reader->first_headers[kind])) {
        refusal_set(reader->refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "this starts a second table of %ss, with other columns; join the two",
                    entry_kind_name(kind));
        return refusal_at_line(reader->refusal, reader->section.line, 1);
    }
    input_warn(reader->amounts.input,
               "line %zu repeats the header, and the %ss under it were added", reader->section.line,
               entry_kind_name(kind));
    return true;
}

static bool take_data(struct reader *reader, const struct row *row) {
    if (reader->remark.line) return refuse_remark(reader);
    if (!reader->section_open && !open_section(reader)) return false;
    reader->section_open = true;
    if (reader->section.header.kind == ENTRY_KNAPSACK && reader->knapsacks_replaced) return true;
    return section_add_row(&reader->section, row, reader->refusal);
}

static bool take_header(struct reader *reader, const struct row *row, const struct header *header) {
    if (reader->remark.line && !reader->remark.set_apart && reader->section_open)
        drop_remark(reader);
    reader->remark.line = 0;
    if (reader->in_section && !section_finish(&reader->section, reader->refusal)) return false;
    section_start(&reader->section, &reader->amounts, row, header);
    reader->in_section = reader->has_header[header->kind] = true;
    reader->section_open = false;
    return !header->is_data || take_data(reader, row);
}

static bool take_remark(struct reader *reader, const struct row *row) {
    struct remark *remark = &reader->remark;
    size_t column = reader->section.header.columns[header_size_role(&reader->section.header)].index;
    bool is_short = row->count < reader->section.named_width;
    bool is_comment = is_short && row->cells[0].size > 0 && *row->cells[0].start == '#';
    bool set_apart = reader->after_empty_row || (remark->line && remark->set_apart);
    if (remark->line && !remark->set_apart && !remark->is_short) return refuse_remark(reader);
    if (is_comment || remark->line) {
        input_warn(reader->amounts.input, "line %zu holds only text, and was left out", row->line);
        return true;
    }
    *remark = (struct remark){.line = row->line, .set_apart = set_apart, .is_short = is_short};
    mkp_number unused;
    amounts_read(&reader->amounts, row, column, header_size_role(&reader->section.header), &unused,
                 &remark->as_data);
    refusal_at_line(&remark->as_data, row->line, column + 1);
    return true;
}

static bool sort_row(struct reader *reader, const struct row *row) {
    const struct header *current = &reader->section.header;
    if (reader->in_section &&
        cell_is_number(row_cell(row, current->columns[header_size_role(current)].index)))
        return take_data(reader, row);
    if ((reader->other_cells += row->count) > MOST_OTHER_CELLS) {
        refusal_set(reader->refusal, REFUSAL_LIMIT_EXCEEDED,
                    "titles, headers and notes can have at most %d cells in all", MOST_OTHER_CELLS);
        return refusal_at_line(reader->refusal, row->line, 1);
    }
    struct header header;
    if (header_read(row, reader->amounts.options, !reader->has_rows[ENTRY_ITEM], &header))
        return take_header(reader, row, &header);
    if (!reader->in_section) return take_title(reader, row);
    return row->filled_count == 1 && !holds_number(row) ? take_remark(reader, row)
                                                        : take_data(reader, row);
}

static bool take_row(const struct row *row, void *context) {
    struct reader *reader = context;
    if (row->filled_count > 0 && reader->first_line == 0) reader->first_line = row->line;
    bool taken = row->filled_count == 0 || sort_row(reader, row);
    reader->after_empty_row = row->filled_count == 0;
    return taken;
}

static bool finish(struct reader *reader) {
    struct input *input = reader->amounts.input;
    if (reader->remark.line && !reader->remark.set_apart && !reader->remark.is_short)
        return refuse_remark(reader);
    if (reader->remark.line) drop_remark(reader);
    if (!reader->has_header[ENTRY_ITEM]) return refuse_for_no_header(reader);
    if (!section_finish(&reader->section, reader->refusal)) return false;
    if (!reader->has_rows[ENTRY_ITEM]) input_warn(input, "there are no items under the header");
    if (input->has_knapsacks) return true;
    if (reader->has_header[ENTRY_KNAPSACK]) {
        input_warn(input, "there are no knapsacks under their header");
        return true;
    }
    refusal_set(reader->refusal, REFUSAL_MISSING_FIELD,
                "there are items but no knapsacks; give the capacities option, as in "
                "?capacities=100,80 or --capacities 100,80, or add a second table below, with a "
                "header such as id,capacity");
    return refusal_in_parameter(reader->refusal, "capacities");
}

bool table_read(struct text text, char usual_delimiter, const struct options *options,
                struct input *input, struct refusal *refusal) {
    char delimiter = dialect_delimiter(text, options, usual_delimiter);
    struct reader reader = {.amounts = {text, delimiter, options, .input = input},
                            .refusal = refusal};
    bool read = rows_read(text, delimiter, take_row, &reader, refusal) && finish(&reader);
    buffer_free(&reader.section.names);
    return read;
}
