/* A row that gives knapsacks; see capacity_line.h. */
#include "formats/table/capacity_line.h"

struct capacity_line {
    size_t first; /* the column of the label */
    struct text label;
    struct text inside; /* what follows the label in its own cell, after a colon or equals sign */
};

static struct capacity_line split(const struct row *row) {
    struct capacity_line line = {0};
    while (line.first + 1 < row->count && row->cells[line.first].size == 0) line.first++;
    line.inside = row_cell(row, line.first);
    text_next_field(&line.inside, ":=", &line.label);
    line.inside = line.inside.start ? text_trim(line.inside) : text_of("");
    return line;
}

static struct text cell_of(const struct row *row, const struct capacity_line *line, size_t column) {
    return column == line->first ? line->inside : row->cells[column];
}

bool capacity_line_is(const struct row *row, enum reach reach) {
    struct capacity_line line = split(row);
    size_t count = 0;
    for (size_t i = line.first; i < row->count; i++) {
        struct text cell = cell_of(row, &line, i);
        if (cell.size > 0 && !cell_is_number(cell)) return false;
        count += cell.size > 0;
    }
    struct meaning meaning = meaning_of(line.label, reach);
    return count > 0 && meaning.role == ROLE_CAPACITY && meaning.claim > CLAIM_WORD &&
           !name_matches(line.label, "cap"); /* which people also wear, and pack */
}

bool capacity_line_add(const struct row *row, struct amounts *amounts, struct refusal *refusal) {
    struct capacity_line line = split(row);
    size_t count = 0;
    amounts->input->has_knapsacks = true;
    if (!units_note(&amounts->units, ROLE_CAPACITY, meaning_of(line.label, REACH_USUAL).unit,
                    refusal))
        return refusal_at_line(refusal, row->line, line.first + 1);
    for (size_t i = line.first; i < row->count; i++) {
        struct text cell = cell_of(row, &line, i);
        struct new_entry entry = {.quantity = 1};
        if (cell.size == 0) continue;
        if (!amounts_read(amounts, cell, row->line, ROLE_CAPACITY, &entry.weight, refusal) ||
            !input_add(amounts->input, ENTRY_KNAPSACK, &entry, refusal))
            return refusal_at_line(refusal, row->line, i + 1);
        count++;
    }
    input_warn(amounts->input, "line %zu was read as %zu knapsack%s", row->line, count,
               plural(count));
    return true;
}
