/* The rows under one header; see section.h. */
#include "formats/table/section.h"

#include <strings.h>

#include "formats/table/capacity_line.h"
#include "formats/table/lists.h"
#include "formats/text/units.h"

enum { SAMPLED_ROWS = 100 };

void section_free(struct section *section) {
    buffer_free(&section->names);
    buffer_free(&section->entry_lines);
}

void section_start(struct section *section, struct amounts *amounts, const struct row *row,
                   const struct header *header) {
    section_free(section);
    *section = (struct section){
        .amounts = amounts, .header = *header, .line = row->line, .width = row->count};
    for (size_t i = 0; i < row->count; i++) {
        char store[NAME_SIZE];
        struct text name = name_tidied(row->cells[i], store);
        if (!header->is_data) buffer_add(&section->names, name.start, (size_t)text_shown(name));
        buffer_add_char(&section->names, '\0');
        if (row->cells[i].size > 0 || header->is_data) section->named_width = i + 1;
    }
}

const char *section_column_name(const struct section *section, size_t column) {
    if (column >= section->named_width || section->names.failed) return "";
    const char *name = section->names.data;
    while (column-- > 0) name += strlen(name) + 1;
    return name;
}

static bool has_role(const struct section *section, size_t column) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (section->header.columns[role].index == column) return true;
    return false;
}

bool section_reads(const struct section *section, size_t column) {
    return has_role(section, column) || section->has_rule[column];
}

/* ---- The header ---- */

/* Of a knapsack's columns, only the capacity has an option. */
static void add_remedy(const struct section *section, enum role role, struct buffer *out) {
    if (section->header.kind == ENTRY_KNAPSACK && role != ROLE_CAPACITY)
        buffer_add_text(out, "rename the column that is not meant");
    else
        buffer_printf(out, "give the right column's name or number in the %s option%s",
                      option_table[role_option(role)].name,
                      role == header_size_role(&section->header) ? "" : ", or none");
}

static bool check_column(struct section *section, enum role role, struct refusal *refusal) {
    const struct options *options = section->amounts->dialect.options;
    const struct column *column = &section->header.columns[role];
    const char *option = option_table[role_option(role)].name;
    if (column->index == NO_COLUMN) {
        if (section->header.kind != ENTRY_ITEM || role == ROLE_CAPACITY ||
            !option_given(options, role_option(role)) || role_declined(options, role))
            return true;
        refusal_set(refusal, REFUSAL_MISSING_FIELD,
                    "the header has no column \"%.60s\", which %s names; give one of the header's "
                    "names, or a column's number from 1",
                    options->of[role_option(role)].text, option);
        return refusal_at_line(refusal, section->line, 1);
    }
    const char *name = section_column_name(section, column->index);
    struct buffer remedy = {0};
    add_remedy(section, role, &remedy);
    if (column->rival != NO_COLUMN)
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT, "the %s could be \"%s\" or \"%s\"; %s",
                    role_name(role), name, section_column_name(section, column->rival),
                    buffer_text(&remedy));
    else if (column->guessed)
        input_warn(section->amounts->input,
                   "the column \"%s\" was read as the %s; if it is not, %s", name, role_name(role),
                   buffer_text(&remedy));
    buffer_free(&remedy);
    if (column->rival != NO_COLUMN)
        return refusal_at_line(refusal, section->line, column->rival + 1);
    return role == ROLE_ID || units_note(&section->amounts->units, role, column->unit, refusal) ||
           refusal_at_line(refusal, section->line, column->index + 1);
}

static bool check_header(struct section *section, struct refusal *refusal) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (!check_column(section, role, refusal)) return false;
    return true;
}

/* ---- A row of units ---- */

/* Takes any brackets from around the cell, and "in" from before it. */
static bool take_wrapping(struct text *cell) {
    struct text inner = *cell;
    bool is_wrapped = (text_take_prefix(&inner, "(") && text_take_suffix(&inner, ")")) ||
                      (text_take_prefix(&inner, "[") && text_take_suffix(&inner, "]"));
    if (is_wrapped) *cell = text_trim(inner);
    return text_take_prefix(cell, "in ") || is_wrapped;
}

bool section_has_units_in(const struct section *section, const struct row *row) {
    static const char *const labels[] = {"unit",   "units", "einheit", "unité",
                                         "unidad", "単位",  NULL};
    const struct column *columns = section->header.columns;
    struct text id = row_cell(row, columns[ROLE_ID].index);
    bool is_no_entry =
        columns[ROLE_ID].index != NO_COLUMN && (id.size == 0 || name_find(id, labels) >= 0);
    bool has_unit = is_no_entry;
    for (enum role role = 0; role < ROLE_ID; role++) {
        struct text cell = row_cell(row, columns[role].index);
        has_unit |= cell.size > 0 && (take_wrapping(&cell) || unit_find(cell));
    }
    return has_unit && !row_holds_number(row);
}

const char *section_unit_in(const struct row *row, size_t column) {
    struct text cell = row_cell(row, column);
    take_wrapping(&cell);
    return unit_in_brackets(cell);
}

bool section_add_units(struct section *section, const struct row *row, struct refusal *refusal) {
    section->units_line = row->line;
    for (enum role role = 0; role < ROLE_ID; role++) {
        size_t column = section->header.columns[role].index;
        if (!units_note(&section->amounts->units, role, section_unit_in(row, column), refusal))
            return refusal_at_line(refusal, row->line, column + 1);
    }
    input_warn(section->amounts->input,
               "line %zu was taken as the columns' units, which are never converted", row->line);
    return true;
}

/* ---- Rows ---- */

/* With spaces for a delimiter, an empty cell or a name of two words shows only in the width. */
static bool check_spaced_width(const struct section *section, const struct row *row,
                               struct refusal *refusal) {
    if (section->amounts->dialect.delimiter != ' ' || row->count == section->width) return true;
    refusal_set(refusal, REFUSAL_INVALID_CSV,
                "spaces split this row into %zu cells, but line %zu into %zu; fill every cell, and "
                "put quotes around any that holds a space",
                row->count, section->line, section->width);
    return refusal_at_line(refusal, row->line, 1);
}

/* An unquoted delimiter inside a cell moves the later ones along, and shows only in the width. */
static bool check_width(const struct section *section, const struct row *row,
                        struct refusal *refusal) {
    size_t stray = NO_COLUMN;
    for (size_t i = section->named_width; i < row->count && stray == NO_COLUMN; i++)
        if (row->cells[i].size > 0 && (i >= section->width || cell_is_number(row->cells[i])))
            stray = i;
    bool could_hide_shift =
        section->amounts->dialect.delimiter == ',' && !has_role(section, section->named_width - 1);
    if (stray == NO_COLUMN && row->count > section->width && could_hide_shift)
        stray = section->width;
    if (stray == NO_COLUMN) return true;
    refusal_set(refusal, REFUSAL_INVALID_CSV,
                "this row has more cells than the %zu in the header on line %zu; put quotes around "
                "a cell that holds the delimiter, as in \"1,5\", or name the extra column",
                section->named_width, section->line);
    return refusal_at_line(refusal, row->line, stray + 1);
}

/* A row such as capacities,100,80 has the shape of an item. */
static bool check_not_capacities(const struct section *section, const struct row *row,
                                 struct refusal *refusal) {
    static const char *const labels[] = {"capacity", "capacities", NULL};
    size_t column = section->header.columns[ROLE_ID].index;
    if (section->header.kind != ENTRY_ITEM || name_find(row_cell(row, column), labels) < 0)
        return true;
    refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                "this row is among the items, but seems to give capacities; move them to a table "
                "of their own, one to a row, or delete the row and give the capacities option");
    return refusal_at_line(refusal, row->line, column + 1);
}

static void note_other_cells(struct section *section, const struct row *row) {
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i].size == 0 || has_role(section, i)) continue;
        section->filled[i] = true;
        if (section->totals.row_count < SAMPLED_ROWS && cell_is_number(row->cells[i]))
            section->has_number[i] = true;
    }
}

/* A bad first cell in a column that was only guessed suggests that the guess is at fault. */
static bool blame_cell(const struct section *section, const struct row *row, enum role role,
                       struct refusal *refusal) {
    const struct column *column = &section->header.columns[role];
    if (column->guessed && section->totals.row_count == 0 &&
        !cell_is_number(row_cell(row, column->index))) {
        struct buffer more = {0};
        buffer_printf(&more, "; if \"%s\" is not the %s, ",
                      section_column_name(section, column->index), role_name(role));
        add_remedy(section, role, &more);
        refusal_add_detail(refusal, buffer_text(&more));
        buffer_free(&more);
    }
    return refusal_at_line(refusal, row->line, column->index + 1);
}

/* Of a cell such as "van: 12; reefer: 8". Its ids wait until the knapsacks are known. */
static bool read_least(struct section *section, struct text cell, size_t line, enum role role,
                       mkp_number *least, struct refusal *refusal) {
    struct list list = list_of_amounts(cell);
    bool is_first = true;
    section->has_by_knapsack = true;
    for (struct text member; list_next(&list, &member); is_first = false) {
        struct keyed keyed;
        mkp_number number;
        if (!keyed_read(member, &keyed, refusal) ||
            !amounts_read(section->amounts, keyed.amount, line, role, &number, refusal))
            return false;
        if (is_first || number_compare(number, *least) < 0) *least = number;
    }
    return true;
}

static bool read_amount(struct section *section, const struct row *row, enum role role,
                        mkp_number *number, struct refusal *refusal) {
    struct text cell = row_cell(row, section->header.columns[role].index);
    if (role <= ROLE_WEIGHT && cell_is_by_knapsack(cell) && !capacity_line_is(row, REACH_WORDS))
        return read_least(section, cell, row->line, role, number, refusal);
    return amounts_read(section->amounts, cell, row->line, role, number, refusal);
}

static bool refuse_unlimited_item(const struct section *section, const struct row *row,
                                  struct refusal *refusal) {
    struct text cell = row_cell(row, section->header.columns[ROLE_QUANTITY].index);
    refusal_set(refusal, REFUSAL_INVALID_NUMBER,
                "the quantity \"%.*s\" is not a number, as an item's must be; if this table lists "
                "knapsacks, give the name of its capacities in the capacity_column option",
                text_shown(cell), cell.start);
    return blame_cell(section, row, ROLE_QUANTITY, refusal);
}

static bool add_entry(struct section *section, const struct row *row, struct refusal *refusal) {
    const struct header *header = &section->header;
    mkp_number values[ROLE_ID] = {[ROLE_QUANTITY] = {1, 0}};
    bool is_unlimited = cell_is_unlimited(row_cell(row, header->columns[ROLE_QUANTITY].index));
    if (is_unlimited && header->kind == ENTRY_ITEM)
        return refuse_unlimited_item(section, row, refusal);
    for (enum role role = 0; role < ROLE_ID; role++) {
        if (header->columns[role].index == NO_COLUMN || (role == ROLE_QUANTITY && is_unlimited))
            continue;
        if (!read_amount(section, row, role, &values[role], refusal))
            return blame_cell(section, row, role, refusal);
    }
    totals_add(&section->totals, values);
    totals_add(&section->subtotals, values);

    size_t id_column = header->columns[ROLE_ID].index;
    struct new_entry entry = {.id_is_text = true,
                              .weight = values[header_size_role(header)],
                              .quantity = values[ROLE_QUANTITY].digits,
                              .is_unlimited = is_unlimited};
    entry.profit = header->columns[ROLE_PROFIT].index != NO_COLUMN
                       ? values[ROLE_PROFIT]
                       : input_default_profit(section->amounts->input, entry.weight);
    if (id_column != NO_COLUMN) entry.id = row_cell(row, id_column);
    buffer_add(&section->entry_lines, (const char *)&row->line, sizeof row->line);
    if (input_add_distinct(section->amounts->input, header->kind, &entry, "line", row->line,
                           refusal))
        return true;
    if (refusal_concerns_id(refusal) && entry.id.size == 0)
        refusal_add_detail(refusal, ", or delete the row if it is a total");
    return refusal_at_line(refusal, row->line, refusal_concerns_id(refusal) ? id_column + 1 : 1);
}

bool section_add_row(struct section *section, const struct row *row, struct refusal *refusal) {
    struct input *input = section->amounts->input;
    const struct header *header = &section->header;
    if (section->totals.row_count == 0 && !check_header(section, refusal)) return false;
    if (!check_not_capacities(section, row, refusal) ||
        !check_spaced_width(section, row, refusal) || !check_width(section, row, refusal))
        return false;
    if (row->quoted_delimiters > 0 && row->quoted_delimiters + 1 >= section->named_width)
        input_warn(input, "lines %zu to %zu were read as one row, since a quoted cell spans them",
                   row->line, row->last_line);

    enum totals_label label = totals_label(row, header);
    bool lacks_id = header->columns[ROLE_ID].index != NO_COLUMN &&
                    row_cell(row, header->columns[ROLE_ID].index).size == 0;
    bool adds_up = totals_match(&section->totals, row, header, label) ||
                   (label != LABEL_NONE && totals_match(&section->subtotals, row, header, label));
    if (adds_up && (label != LABEL_NONE || lacks_id)) {
        input_warn(input, "line %zu holds the totals of the rows above it, and was left out",
                   row->line);
        section->subtotals = (struct totals){0};
        return true;
    }
    if (label == LABEL_TOTAL) {
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "this row is labelled as a total, but is not the sum of the rows above it; "
                    "delete it, or rename it if it is %s",
                    header->kind == ENTRY_ITEM ? "an item" : "a knapsack");
        return refusal_at_line(refusal, row->line, 1);
    }
    if (label == LABEL_LIKE_TOTAL)
        input_warn(input, "line %zu is labelled like a total, but does not add up, so it was kept",
                   row->line);
    section->summing_line = adds_up ? row->line : 0;
    note_other_cells(section, row);
    return add_entry(section, row, refusal);
}

/* ---- The end ---- */

void section_finish(const struct section *section) {
    if (section->summing_line)
        input_warn(section->amounts->input,
                   "line %zu equals the sum of the rows above it, and was kept; delete it if it "
                   "is a totals row",
                   section->summing_line);
}

bool section_has_names_of(const struct section *section, const struct section *other) {
    if (section->named_width != other->named_width) return false;
    for (size_t i = 0; i < section->named_width; i++)
        if (strcasecmp(section_column_name(section, i), section_column_name(other, i)) != 0)
            return false;
    return true;
}

bool section_join(struct section *table, struct section *section, struct refusal *refusal) {
    if (section->names.failed || section->entry_lines.failed) return refuse_for_memory(refusal);
    if (table->line == 0) {
        *table = *section;
        section->names = section->entry_lines = (struct buffer){0};
        return true;
    }
    bool is_alike = section_has_names_of(section, table);
    if (!is_alike) table->unlike_line = section->line;
    for (size_t i = 0; is_alike && i < section->width; i++) {
        table->filled[i] |= section->filled[i];
        table->has_number[i] |= section->has_number[i];
    }
    if (section->width > table->width && is_alike) table->width = section->width;
    table->has_by_knapsack |= section->has_by_knapsack;
    buffer_add(&table->entry_lines, section->entry_lines.data, section->entry_lines.size);
    return !table->entry_lines.failed || refuse_for_memory(refusal);
}

size_t section_entry_line(const struct section *section, size_t entry) {
    size_t line = 0;
    if (entry < section->entry_lines.size / sizeof line)
        memcpy(&line, section->entry_lines.data + entry * sizeof line, sizeof line);
    return line;
}
