/* Sorts a table's rows; see sorter.h. */
#include "formats/table/sorter.h"

#include <stddef.h>

#include "formats/table/capacity_line.h"
#include "formats/table/lists.h"
#include "formats/table/unread.h"

enum { MOST_LISTED = 4 };

#define LABEL_ADVICE "; if this is no table, label its lists, as in \"weights: 5 7 4\""

/* A row with only some text in it. Before a header it is a title, and at the end a note, but among
 * data it is an entry with empty cells, so what follows decides. */
struct remark {
    size_t line;        /* 0 for none */
    bool set_apart;     /* by an empty row */
    bool is_short;      /* it lacks the delimiters of a row of data */
    bool may_be_header; /* of a table whose names are unknown, as `as_data` then says */
    struct refusal as_data;
};

struct reader {
    struct amounts *amounts;
    struct section *tables;
    struct sorting *sorting;
    struct section section;
    struct refusal *refusal;
    bool in_section, section_open; /* it has a header; it has a row too */
    bool knapsacks_replaced, after_empty_row, has_remarks;
    bool has_header[ENTRY_KINDS], has_rows[ENTRY_KINDS];
    struct header first_headers[ENTRY_KINDS]; /* that had rows */
    struct remark remark;
    size_t other_cells;
    size_t first_line; /* that holds anything */
    struct row shown;  /* a row without the columns that this sorting leaves to another */
};

static bool refuse_for_no_header(const struct reader *reader) {
    const struct dialect *dialect = &reader->amounts->dialect;
    const char *named = dialect->options->of[OPTION_WEIGHT_COLUMN].text;
    struct text text = text_trim(dialect->text);
    const char *advice = "if the columns have other names, give those in the weight_column and "
                         "profit_column options; if they have none, and every row is an item, give "
                         "their numbers from 1" LABEL_ADVICE;
    if (reader->has_rows[ENTRY_KNAPSACK])
        advice = "there is a table of knapsacks, so add one of items, or if it is there, give its "
                 "columns' names in the weight_column and profit_column options" LABEL_ADVICE;
    if (named) advice = "give weight_column a name from the header, or a column's number from 1";
    if (!memchr(text.start, '\n', text.size))
        advice = "the input is a single line; if its line ends were lost, send it with curl's "
                 "--data-binary, not -d";
    refusal_set(reader->refusal, REFUSAL_MISSING_FIELD,
                "found no header with a column \"%.60s\"; %s", named ? named : "weight", advice);
    reader->sorting->lack = LACK_HEADER;
    return refusal_at_line(reader->refusal, reader->first_line > 0 ? reader->first_line : 1, 1);
}

/* Says how to name the sizes of the table that has not been seen. */
static void advise_on_names(const struct reader *reader, const struct row *row,
                            struct refusal *refusal) {
    struct buffer said = {0};
    if (reader->section.header.kind == ENTRY_KNAPSACK && !reader->has_rows[ENTRY_ITEM])
        buffer_add_text(&said, "give the names of its weights and profits in the weight_column "
                               "and profit_column options");
    else
        buffer_add_text(&said, "give the name of its capacities in the capacity_column option");
    const char *separator = " (it has ";
    for (size_t i = 0, listed = 0; i < row->count && listed < MOST_LISTED; i++) {
        char store[NAME_SIZE];
        struct text name = name_tidied(row->cells[i], store);
        if (name.size == 0) continue;
        buffer_printf(&said, "%s\"%.*s\"", separator, text_shown(name), name.start);
        separator = ", ";
        listed++;
    }
    buffer_add_text(&said, row->filled_count > MOST_LISTED ? " and more)" : ")");
    refusal_add_detail(refusal, buffer_text(&said));
    buffer_free(&said);
}

static bool take_title(struct reader *reader, const struct row *row) {
    if (row->line >= MOST_TITLE_LINES) return refuse_for_no_header(reader);
    bool gives_capacities = capacity_line_is(row, REACH_WORDS);
    reader->sorting->saw_capacity_line |= gives_capacities;
    if (gives_capacities || row_holds_number(row))
        input_warn(reader->amounts->input, "line %zu is above the header, and was left out",
                   row->line);
    return true;
}

static void drop_remark(struct reader *reader) {
    input_warn(reader->amounts->input, "line %zu holds only text, and was left out",
               reader->remark.line);
    reader->remark.line = 0;
}

static bool refuse_remark(const struct reader *reader) {
    *reader->refusal = reader->remark.as_data;
    if (reader->remark.may_be_header) reader->sorting->lack = LACK_NAME;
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
        if (header->goes_by_order)
            input_warn(reader->amounts->input,
                       "line %zu: either table could list the knapsacks, and this one was taken; "
                       "if it lists the items, put it first",
                       reader->section.line);
        if (kind == ENTRY_KNAPSACK)
            reader->knapsacks_replaced = !input_wants_knapsacks(reader->amounts->input);
        return true;
    }
    if (!same_columns(header, &reader->first_headers[kind])) {
        refusal_set(reader->refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "this starts a second table of %ss, with other columns; join the two%s",
                    entry_kind_name(kind),
                    kind == ENTRY_ITEM
                        ? ", or if it lists knapsacks, name its column of capacities \"capacity\""
                        : "");
        reader->sorting->lack = LACK_NAME;
        return refusal_at_line(reader->refusal, reader->section.line, 1);
    }
    input_warn(reader->amounts->input,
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

/* A table's unread columns wait for the other table, which may show that they hold rules. */
static bool finish_section(struct reader *reader) {
    struct section *section = &reader->section;
    struct section *table = &reader->tables[section->header.kind];
    if (section->totals.row_count == 0) return true;
    if (table->line > 0 && !section_has_names_of(section, table) &&
        !unread_account_for(section, reader->refusal)) {
        reader->sorting->lack = LACK_NAME;
        return false;
    }
    section_finish(section);
    return section_join(table, section, reader->refusal);
}

static bool take_header(struct reader *reader, const struct row *row, const struct header *header) {
    if (reader->remark.line && !reader->remark.set_apart && reader->section_open)
        drop_remark(reader);
    reader->remark.line = 0;
    if (!finish_section(reader)) return false;
    if (header->beside.end > 0) reader->sorting->beside = header->beside;
    section_start(&reader->section, reader->amounts, row, header);
    reader->in_section = reader->has_header[header->kind] = true;
    reader->section_open = false;
    return !header->is_data || take_data(reader, row);
}

static void hold_remark(struct reader *reader, const struct row *row, bool set_apart,
                        bool is_short) {
    struct remark *remark = &reader->remark;
    enum role role = header_size_role(&reader->section.header);
    size_t column = reader->section.header.columns[role].index;
    *remark = (struct remark){.line = row->line, .set_apart = set_apart, .is_short = is_short};
    remark->may_be_header = reader->section_open && (set_apart || row->filled_count > 1);
    if (remark->may_be_header) {
        refusal_set(&remark->as_data, REFUSAL_MISSING_FIELD,
                    "a second table seems to start here, with names that are not known; if it does "
                    "not, delete this row, and if it does, ");
        advise_on_names(reader, row, &remark->as_data);
        refusal_at_line(&remark->as_data, row->line, 1);
        return;
    }
    mkp_number unused;
    amounts_read(reader->amounts, row_cell(row, column), row->line, role, &unused,
                 &remark->as_data);
    refusal_at_line(&remark->as_data, row->line, column + 1);
}

/* Of several in a row, the last with several cells is the likeliest header. */
static bool take_remark(struct reader *reader, const struct row *row) {
    struct remark *remark = &reader->remark;
    bool is_short = row->count < reader->section.named_width;
    bool is_comment = is_short && row->cells[0].size > 0 && *row->cells[0].start == '#';
    bool set_apart = reader->after_empty_row || (remark->line && remark->set_apart);
    reader->has_remarks = true;
    reader->sorting->saw_capacity_line |= capacity_line_is(row, REACH_WORDS);
    if (remark->line && !remark->set_apart && !remark->is_short) return refuse_remark(reader);
    if (is_comment || (remark->line && row->filled_count == 1)) {
        input_warn(reader->amounts->input, "line %zu holds only text, and was left out", row->line);
        return true;
    }
    if (remark->line) drop_remark(reader);
    hold_remark(reader, row, set_apart, is_short);
    return true;
}

/* A full row of text straight after data is a bad entry, or else an unknown header. */
static bool take_text_as_data(struct reader *reader, const struct row *row) {
    if (take_data(reader, row)) return true;
    if (reader->section.totals.row_count == 0 || reader->refusal->line != row->line) return false;
    refusal_add_detail(reader->refusal, "; if a second table starts here, ");
    advise_on_names(reader, row, reader->refusal);
    reader->sorting->lack = LACK_NAME;
    return false;
}

static bool take_text(struct reader *reader, const struct row *row) {
    struct section *section = &reader->section;
    if (!reader->section_open && !reader->remark.line && section_has_units_in(section, row))
        return (section->header.kind == ENTRY_KNAPSACK && reader->amounts->input->has_knapsacks) ||
               section_add_units(section, row, reader->refusal);
    bool stands_out =
        reader->after_empty_row || reader->remark.line || row->count < section->named_width;
    return row->filled_count == 1 || (stands_out && reader->section_open)
               ? take_remark(reader, row)
               : take_text_as_data(reader, row);
}

static bool has_size(const struct section *section, const struct row *row) {
    const struct header *header = &section->header;
    struct text size = row_cell(row, header->columns[header_size_role(header)].index);
    return cell_is_number(size) || (section->has_by_knapsack && cell_is_by_knapsack(size));
}

static bool sort_row(struct reader *reader, const struct row *row) {
    if (reader->in_section && has_size(&reader->section, row)) return take_data(reader, row);
    if ((reader->other_cells += row->count) > MOST_OTHER_CELLS) {
        refusal_set(reader->refusal, REFUSAL_LIMIT_EXCEEDED,
                    "titles, headers and notes can have at most %d cells in all", MOST_OTHER_CELLS);
        return refusal_at_line(reader->refusal, row->line, 1);
    }
    struct header header;
    const struct dialect *dialect = &reader->amounts->dialect;
    bool by_number = !reader->has_rows[ENTRY_ITEM] && reader->sorting->part != PART_BESIDE;
    if (header_read(row, dialect->options, dialect->reach, by_number, &header))
        return take_header(reader, row, &header);
    if (!reader->in_section) return take_title(reader, row);
    return row_holds_number(row) ? take_data(reader, row) : take_text(reader, row);
}

/* The line that Markdown and databases draw under a header. */
static bool is_rule(const struct row *row) {
    for (size_t i = 0; i < row->count; i++) {
        struct text cell = row->cells[i];
        for (size_t at = 0; at < cell.size; at++)
            if (cell.size < 3 || !strchr("-=:+", cell.start[at])) return false;
    }
    return row->filled_count > 0;
}

static const struct row *shown_part(struct reader *reader, const struct row *row) {
    const struct sorting *sorting = reader->sorting;
    if (sorting->part != PART_ITEMS && sorting->part != PART_BESIDE) return row;
    struct row *shown = &reader->shown;
    memcpy(shown, row, offsetof(struct row, cells));
    shown->filled_count = 0;
    for (size_t i = 0; i < row->count; i++) {
        bool is_beside = i >= sorting->beside.first && i < sorting->beside.end;
        shown->cells[i] = is_beside == (sorting->part == PART_BESIDE) ? row->cells[i] : text_of("");
        shown->filled_count += shown->cells[i].size > 0;
    }
    return shown;
}

static bool take_filled_row(struct reader *reader, const struct row *row) {
    struct sorting *sorting = reader->sorting;
    if (reader->first_line == 0) reader->first_line = row->line;
    if (sorting->part == PART_WITH_CAPACITY_LINES &&
        capacity_line_is(row, reader->amounts->dialect.reach))
        return capacity_line_add(row, reader->amounts, reader->refusal);
    if (sort_row(reader, row)) return true;
    if (reader->refusal->line == row->line && capacity_line_is(row, REACH_WORDS)) {
        sorting->saw_capacity_line = true;
        sorting->lack = LACK_KNAPSACKS;
    }
    return false;
}

static bool take_row(const struct row *row, void *context) {
    struct reader *reader = context;
    row = shown_part(reader, row);
    if (is_rule(row)) return true;
    bool taken = row->filled_count == 0 || take_filled_row(reader, row);
    reader->after_empty_row = row->filled_count == 0;
    return taken;
}

/* A numbered column makes a header of any row, so the rest may all have passed for notes. */
static bool refuse_for_no_numbers(const struct reader *reader, const char *column) {
    refusal_set(reader->refusal, REFUSAL_MISSING_FIELD,
                "no row has a number in column %.20s; delete the lines that are not items, and "
                "check the weight_column and delimiter options",
                column);
    return refusal_at_line(reader->refusal, reader->first_line, 1);
}

static bool finish(struct reader *reader) {
    struct input *input = reader->amounts->input;
    enum table_part part = reader->sorting->part;
    if (reader->remark.line && !reader->remark.set_apart && !reader->remark.is_short)
        return refuse_remark(reader);
    if (reader->remark.line) drop_remark(reader);
    if (part != PART_BESIDE && !reader->has_header[ENTRY_ITEM]) return refuse_for_no_header(reader);
    if (!finish_section(reader)) return false;
    const char *named = reader->amounts->dialect.options->of[OPTION_WEIGHT_COLUMN].text;
    if (part != PART_BESIDE && !reader->has_rows[ENTRY_ITEM] && reader->has_remarks && named &&
        text_is_digits(text_of(named)))
        return refuse_for_no_numbers(reader, named);
    if (part != PART_BESIDE && !reader->has_rows[ENTRY_ITEM])
        input_warn(input, "there are no items under the header");
    if (input->has_knapsacks || part == PART_ITEMS) return true;
    if (reader->has_header[ENTRY_KNAPSACK]) {
        input_warn(input, "there are no knapsacks under their header");
        return true;
    }
    reader->sorting->lack = LACK_KNAPSACKS;
    return refuse_for_no_knapsacks(
        reader->refusal, ", or add a second table below, with a header such as id,capacity; if "
                         "there is one, give the name of its capacities in capacity_column");
}

bool sorter_read(struct amounts *amounts, struct section tables[ENTRY_KINDS],
                 struct sorting *sorting, struct refusal *refusal) {
    struct reader reader = {amounts, tables, sorting, .refusal = refusal};
    const struct dialect *dialect = &amounts->dialect;
    sorting->lack = LACK_NOTHING;
    bool read =
        rows_read(dialect->text, dialect->delimiter, take_row, &reader, refusal) && finish(&reader);
    bool may_be_spaced = !reader.has_header[ENTRY_ITEM] || reader.section.width == 1;
    if (!read && sorting->lack == LACK_NOTHING && may_be_spaced) sorting->lack = LACK_NAME;
    section_free(&reader.section);
    return read;
}
