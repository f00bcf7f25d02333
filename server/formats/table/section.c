/* The rows under one header; see section.h. */
#include "formats/table/section.h"

enum { LONGEST_LIST = 300, SAMPLED_ROWS = 100 };

void section_start(struct section *section, struct amounts *amounts, const struct row *row,
                   const struct header *header) {
    buffer_free(&section->names);
    *section = (struct section){
        .amounts = amounts, .header = *header, .line = row->line, .width = row->count};
    for (size_t i = 0; i < row->count; i++) {
        if (!header->is_data)
            buffer_add(&section->names, row->cells[i].start, (size_t)text_shown(row->cells[i]));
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

static bool check_column(struct section *section, enum role role, struct refusal *refusal) {
    const struct options *options = section->amounts->options;
    const struct column *column = &section->header.columns[role];
    const char *option = option_table[role_option(role)].name;
    if (column->index == NO_COLUMN) {
        if (section->header.kind != ENTRY_ITEM || role == ROLE_CAPACITY ||
            !option_given(options, role_option(role)) || role_declined(options, role))
            return true;
        refusal_set(refusal, REFUSAL_MISSING_FIELD,
                    "the header has no column \"%.60s\", which %s names",
                    options->of[role_option(role)].text, option);
        return refusal_at_line(refusal, section->line, 1);
    }
    const char *name = column_name(section, column->index);
    if (column->rival != NO_COLUMN) {
        refusal_set(refusal, REFUSAL_AMBIGUOUS_INPUT,
                    "the %s could be \"%s\" or \"%s\"; give its name or number in the %s option",
                    role_name(role), name, column_name(section, column->rival), option);
        return refusal_at_line(refusal, section->line, column->rival + 1);
    }
    if (column->guessed)
        input_warn(section->amounts->input,
                   "the column \"%s\" was read as the %s; the %s option chooses another", name,
                   role_name(role), option);
    return role == ROLE_ID || amounts_note_unit(section->amounts, role, column->unit, refusal) ||
           refusal_at_line(refusal, section->line, column->index + 1);
}

static bool check_header(struct section *section, struct refusal *refusal) {
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (!check_column(section, role, refusal)) return false;
    return true;
}

/* ---- Rows ---- */

/* An unquoted delimiter inside a cell moves the later ones along, and shows only in the width. */
static bool check_width(const struct section *section, const struct row *row,
                        struct refusal *refusal) {
    size_t stray = NO_COLUMN;
    for (size_t i = section->named_width; i < row->count && stray == NO_COLUMN; i++)
        if (row->cells[i].size > 0 && (i >= section->width || cell_is_number(row->cells[i])))
            stray = i;
    bool could_hide_shift =
        section->amounts->delimiter == ',' && !has_role(section, section->named_width - 1);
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
                "this row is among the items, but seems to give capacities; put them one to a row "
                "under a header of their own, or in the capacities option");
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

static bool add_entry(struct section *section, const struct row *row, struct refusal *refusal) {
    const struct header *header = &section->header;
    mkp_number values[ROLE_ID] = {[ROLE_QUANTITY] = {1, 0}};
    for (enum role role = 0; role < ROLE_ID; role++) {
        size_t column = header->columns[role].index;
        if (column != NO_COLUMN &&
            !amounts_read(section->amounts, row, column, role, &values[role], refusal))
            return refusal_at_line(refusal, row->line, column + 1);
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
    return input_add(section->amounts->input, header->kind, &entry, refusal) ||
           refusal_at_line(refusal, row->line, refusal_concerns_id(refusal) ? id_column + 1 : 1);
}

bool section_add_row(struct section *section, const struct row *row, struct refusal *refusal) {
    struct input *input = section->amounts->input;
    const struct header *header = &section->header;
    if (section->totals.row_count == 0 && !check_header(section, refusal)) return false;
    if (!check_not_capacities(section, row, refusal) || !check_width(section, row, refusal))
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

/* With no profits, profit is weight, which is wrong if they are there under an unusual name. */
static bool check_profits_absent(const struct section *section, struct refusal *refusal) {
    if (section->header.kind != ENTRY_ITEM ||
        section->header.columns[ROLE_PROFIT].index != NO_COLUMN ||
        role_declined(section->amounts->options, ROLE_PROFIT))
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
        input_warn(section->amounts->input, "line %zu: ignored the column%s %s", section->line,
                   plural(count), list.failed ? "with no known name" : list.data);
    buffer_free(&list);
}

bool section_finish(struct section *section, struct refusal *refusal) {
    if (section->totals.row_count == 0) return true;
    if (!check_profits_absent(section, refusal)) return false;
    warn_of_ignored_columns(section);
    if (section->summing_line)
        input_warn(section->amounts->input,
                   "line %zu equals the sum of the rows above it, and was kept; delete it if it "
                   "is a totals row",
                   section->summing_line);
    return true;
}
