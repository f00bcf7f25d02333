/* The cells of rules; see rule_cells.h. */
#include "formats/table/rule_cells.h"

#include <stdio.h>

#include "formats/request/ruling.h"
#include "formats/table/lists.h"

struct pass {
    const struct section *tables;
    const struct rule_columns *columns;
    struct amounts *amounts;
    struct refusal *refusal;
    const char *units[MOST_CELLS]; /* the first met, by resource */
    bool is_limited[MOST_CELLS];   /* by some knapsack */
    bool warned_of_gap, warned_of_indices[ENTRY_KINDS];

    /* Where it is. */
    bool (*visit)(struct pass *pass, const struct rule_column *column, struct text cell);
    enum entry_kind kind;
    size_t entry, line;
};

static bool is_dash(struct text cell) {
    return text_equals(cell, "-") || text_equals(cell, "–") || text_equals(cell, "—");
}

static bool holds_numbers(enum rule rule) { return rule >= RULE_USES; }

/* Someone who counts a spreadsheet's rows starts from 1. */
static void warn_of_indices(struct pass *pass, enum rule rule) {
    enum entry_kind kind = rule == RULE_REQUIRES ? ENTRY_ITEM : ENTRY_KNAPSACK;
    struct input *input = pass->amounts->input;
    if (!input->entries[kind].by_id && !pass->warned_of_indices[kind])
        input_warn(input, "line %zu: the %ss have no ids, so rules name them by index, from 0",
                   pass->line, entry_kind_name(kind));
    pass->warned_of_indices[kind] = true;
}

static bool add_id(struct pass *pass, enum rule rule, struct text id) {
    warn_of_indices(pass, rule);
    return ruling_add_id(pass->amounts->input, rule, pass->entry, id, pass->refusal);
}

/* ---- Numbers ---- */

static bool note_unit(struct pass *pass, const struct rule_column *column, const char *unit) {
    if (column->rule == RULE_COST)
        return unit_note(&pass->amounts->units.of[ROLE_PROFIT], "cost", unit, pass->refusal);
    return (column->rule != RULE_USES && column->rule != RULE_LIMITS) ||
           unit_note(&pass->units[column->resource], "amount", unit, pass->refusal);
}

/* A resource goes by the name of the items' column. One that no knapsack limits is no rule. */
static bool add_amount(struct pass *pass, const struct rule_column *column, mkp_number amount) {
    pass->is_limited[column->resource] |= column->rule == RULE_LIMITS;
    if (!pass->is_limited[column->resource]) return amount_check(AMOUNT_USE, amount, pass->refusal);
    const char *name = section_column_name(&pass->tables[ENTRY_ITEM], column->resource);
    char numbered[2 * NUMBER_TEXT_SIZE];
    if (!*name) snprintf(numbered, sizeof numbered, "column %zu", column->resource + 1);
    return ruling_add_amount(pass->amounts->input, column->rule, pass->entry,
                             text_of(*name ? name : numbered), amount, pass->refusal);
}

static bool read_number(struct pass *pass, const struct rule_column *column, struct text cell) {
    enum rule rule = column->rule;
    bool is_limit = rule != RULE_USES && rule != RULE_COST;
    if (is_dash(cell) || (is_limit && cell_is_unlimited(cell))) return true;
    const char *what = rule == RULE_COST ? "cost" : "amount";
    mkp_number number;
    const char *unit = NULL;
    if (!amounts_parse(pass->amounts, cell, pass->line, is_limit ? "limit" : what, &number, &unit,
                       pass->refusal) ||
        !note_unit(pass, column, unit))
        return false;
    return rule == RULE_USES || rule == RULE_LIMITS
               ? add_amount(pass, column, number)
               : ruling_set_number(pass->amounts->input, rule, pass->entry, number, pass->refusal);
}

/* The amount may be unknown, and not 0. */
static void warn_of_gap(struct pass *pass, const struct rule_column *column) {
    if (pass->warned_of_gap) return;
    pass->warned_of_gap = true;
    input_warn(pass->amounts->input,
               "line %zu: the empty cell in column %zu was read as 0, as were any others among "
               "the amounts that items use",
               pass->line, column->index + 1);
}

static bool read_by_knapsack(struct pass *pass, const struct rule_column *column,
                             struct text cell) {
    enum role role = column->index == pass->tables[ENTRY_ITEM].header.columns[ROLE_WEIGHT].index
                         ? ROLE_WEIGHT
                         : ROLE_PROFIT;
    warn_of_indices(pass, column->rule);
    struct list list = list_of_amounts(cell);
    for (struct text member; list_next(&list, &member);) {
        struct keyed keyed;
        mkp_number number;
        if (!keyed_read(member, &keyed, pass->refusal) ||
            !amounts_read(pass->amounts, keyed.amount, pass->line, role, &number, pass->refusal) ||
            !ruling_add_amount(pass->amounts->input, column->rule, pass->entry, keyed.id, number,
                               pass->refusal))
            return false;
    }
    return true;
}

/* ---- Words ---- */

static bool read_required(struct pass *pass, struct text cell) {
    static const char *const yes[] = {"yes", "y",    "true", "1",    "x",  "✓",  "✔",    "required",
                                      "ja",  "wahr", "oui",  "vrai", "sí", "si", "はい", NULL};
    static const char *const no[] = {"no",     "n",   "false", "0",   "optional", "nein",
                                     "falsch", "non", "faux",  "nee", "いいえ",   NULL};
    char store[NAME_SIZE];
    struct text word = name_folded(cell, store);
    bool is_signed = text_starts_with(word, "-"); /* which name_find passes over */
    if (!is_signed && name_find(word, yes) >= 0)
        return ruling_give(pass->amounts->input, RULE_REQUIRED, pass->entry, pass->refusal);
    return is_dash(cell) || name_find(word, no) >= 0 ||
           refuse(pass->refusal, REFUSAL_WRONG_TYPE,
                  "\"%.*s\" does not say whether the item is required; write yes or no",
                  text_shown(cell), cell.start);
}

/* A cell that is an id as a whole is that id, whatever else it looks like. */
static bool read_ids(struct pass *pass, enum rule rule, struct text cell) {
    static const char *const every[] = {"all", "any", "*", NULL};
    struct input *input = pass->amounts->input;
    if (input_find(input, rule == RULE_ALLOWED ? ENTRY_KNAPSACK : ENTRY_ITEM, cell, &(size_t){0}))
        return add_id(pass, rule, cell);
    if (is_dash(cell) || (rule == RULE_ALLOWED && name_find(cell, every) >= 0)) return true;
    if (name_matches(cell, "none"))
        return rule == RULE_REQUIRES || ruling_give(input, rule, pass->entry, pass->refusal);
    struct list list = list_of_ids(cell);
    struct text id;
    if (!list_next(&list, &id)) id = cell; /* only separators, which name nothing */
    do {
        if (!add_id(pass, rule, id)) return false;
    } while (list_next(&list, &id));
    return true;
}

/* ---- Visits to a cell ---- */

static bool survey_cell(struct pass *pass, const struct rule_column *column, struct text cell) {
    if (holds_numbers(column->rule)) cell_show_mark(cell, pass->amounts->shown);
    return true;
}

static bool read_cell(struct pass *pass, const struct rule_column *column, struct text cell) {
    if (cell.size == 0) {
        if (column->rule == RULE_USES) warn_of_gap(pass, column);
        return true;
    }
    switch (column->rule) {
    case RULE_REQUIRED:
        return read_required(pass, cell);
    case RULE_ALLOWED:
    case RULE_REQUIRES:
        return read_ids(pass, column->rule, cell);
    case RULE_PROFITS:
    case RULE_WEIGHTS:
        return !cell_is_by_knapsack(cell) || read_by_knapsack(pass, column, cell);
    case RULE_CLASS:
        return is_dash(cell) ||
               ruling_set_class(pass->amounts->input, pass->entry, cell, false, pass->refusal);
    default:
        return read_number(pass, column, cell);
    }
}

/* ---- Rows ---- */

static bool visit_row(const struct row *row, void *context) {
    struct pass *pass = context;
    const struct section *table = &pass->tables[pass->kind];
    bool is_entry = row->line == section_entry_line(table, pass->entry);
    if (!is_entry && row->line != table->units_line) return true;
    pass->line = row->line;
    for (size_t i = 0; i < pass->columns->count; i++) {
        const struct rule_column *column = &pass->columns->at[i];
        struct text cell = row_cell(row, column->index);
        if (rule_owner(column->rule) != pass->kind) continue;
        if (!(is_entry ? pass->visit(pass, column, cell)
                       : note_unit(pass, column, section_unit_in(row, column->index))))
            return refusal_at_line(pass->refusal, row->line, column->index + 1);
    }
    pass->entry += is_entry;
    return true;
}

/* Knapsacks go first, so that it is known which resources they limit. */
static bool visit_tables(struct pass *pass) {
    static const enum entry_kind order[] = {ENTRY_KNAPSACK, ENTRY_ITEM};
    const struct dialect *dialect = &pass->amounts->dialect;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        pass->kind = order[i];
        pass->entry = 0;
        if (rule_columns_has_any(pass->columns, pass->kind) &&
            !rows_read(dialect->text, dialect->delimiter, visit_row, pass, pass->refusal))
            return false;
    }
    return true;
}

static bool note_header_units(struct pass *pass) {
    for (size_t i = 0; i < pass->columns->count; i++) {
        const struct rule_column *column = &pass->columns->at[i];
        enum entry_kind kind = rule_owner(column->rule);
        const struct section *table = &pass->tables[kind];
        struct text name = text_of(section_column_name(table, column->index));
        if (!note_unit(pass, column, rule_name_of(name, kind).unit))
            return refusal_at_line(pass->refusal, table->line, column->index + 1);
    }
    return true;
}

bool rule_cells_read(const struct section tables[ENTRY_KINDS], const struct rule_columns *columns,
                     struct amounts *amounts, struct refusal *refusal) {
    struct pass pass = {tables, columns, amounts, refusal, .visit = survey_cell};
    if (!note_header_units(&pass) || !visit_tables(&pass)) return false;
    pass.visit = read_cell;
    return visit_tables(&pass);
}
