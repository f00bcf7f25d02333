/* The rows under one header; see section.h. */
#include "formats/table/section.h"

#include "formats/text/units.h"

enum { LONGEST_LIST = 300, SAMPLED_ROWS = 100 };

void section_start(struct section *section, struct amounts *amounts, const struct row *row,
                   const struct header *header) {
    buffer_free(&section->names);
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

static const char *column_name(const struct section *section, size_t column) {
    if (column >= section->width || section->names.failed) return "";
    const char *name = section->names.data;
    while (column-- > 0) name += strlen(name) + 1;
    return name;
}

static bool has_role(const struct section *section, size_t column) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (section->header.columns[role].index == column) return true;
    return false;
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
    const char *name = column_name(section, column->index);
    struct buffer remedy = {0};
    add_remedy(section, role, &remedy);
    if (column->rival != NO_COLUMN)
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT, "the %s could be \"%s\" or \"%s\"; %s",
                    role_name(role), name, column_name(section, column->rival),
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

bool section_add_units(struct section *section, const struct row *row, struct refusal *refusal) {
    for (enum role role = 0; role < ROLE_ID; role++) {
        size_t column = section->header.columns[role].index;
        struct text cell = row_cell(row, column);
        take_wrapping(&cell);
        if (!units_note(&section->amounts->units, role, unit_in_brackets(cell), refusal))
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
        buffer_printf(&more, "; if \"%s\" is not the %s, ", column_name(section, column->index),
                      role_name(role));
        add_remedy(section, role, &more);
        refusal_add_detail(refusal, buffer_text(&more));
        buffer_free(&more);
    }
    return refusal_at_line(refusal, row->line, column->index + 1);
}

static bool add_entry(struct section *section, const struct row *row, struct refusal *refusal) {
    const struct header *header = &section->header;
    mkp_number values[ROLE_ID] = {[ROLE_QUANTITY] = {1, 0}};
    for (enum role role = 0; role < ROLE_ID; role++) {
        size_t column = header->columns[role].index;
        if (column != NO_COLUMN && !amounts_read(section->amounts, row_cell(row, column), row->line,
                                                 role, &values[role], refusal))
            return blame_cell(section, row, role, refusal);
    }
    totals_add(&section->totals, values);
    totals_add(&section->subtotals, values);

    size_t id_column = header->columns[ROLE_ID].index;
    struct new_entry entry = {.id_is_text = true,
                              .weight = values[header_size_role(header)],
                              .quantity = values[ROLE_QUANTITY].digits};
    entry.profit =
        header->columns[ROLE_PROFIT].index != NO_COLUMN ? values[ROLE_PROFIT] : entry.weight;
    if (id_column != NO_COLUMN) entry.id = row_cell(row, id_column);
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

bool section_check_profits(const struct section *section, struct refusal *refusal) {
    if (section->header.kind != ENTRY_ITEM ||
        section->header.columns[ROLE_PROFIT].index != NO_COLUMN ||
        role_declined(section->amounts->dialect.options, ROLE_PROFIT))
        return true;
    for (size_t i = 0; i < section->width; i++) {
        if (!section->has_number[i]) continue;
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "no column is known to hold the profit, but column %zu (\"%s\") holds numbers; "
                    "give the profit_column option a name or number, or none to pack as much "
                    "weight as fits",
                    i + 1, column_name(section, i));
        return refusal_at_line(refusal, section->line, i + 1);
    }
    return true;
}

static void warn_of_ignored_columns(const struct section *section) {
    struct buffer list = {0};
    size_t count = 0;
    for (size_t i = 0; i < section->width; i++) {
        const char *name = column_name(section, i);
        if (has_role(section, i) || (!*name && !section->filled[i])) continue;
        const char *separator = count++ > 0 ? ", " : "";
        if (list.size > LONGEST_LIST) continue;
        if (*name)
            buffer_printf(&list, "%s\"%s\"", separator, name);
        else
            buffer_printf(&list, "%snumber %zu", separator, i + 1);
        if (list.size > LONGEST_LIST) buffer_add_text(&list, " and any after it");
    }
    if (count > 0)
        input_warn(section->amounts->input,
                   "line %zu: ignored the column%s %s; any limit or rule in %s was not obeyed",
                   section->line, plural(count), buffer_text(&list), count == 1 ? "it" : "them");
    buffer_free(&list);
}

void section_finish(const struct section *section) {
    if (section->totals.row_count == 0) return;
    warn_of_ignored_columns(section);
    if (section->summing_line)
        input_warn(section->amounts->input,
                   "line %zu equals the sum of the rows above it, and was kept; delete it if it "
                   "is a totals row",
                   section->summing_line);
}
