/* The columns of rules; see rule_columns.h. */
#include "formats/table/rule_columns.h"

struct finder {
    struct section *tables;
    const struct options *options;
    struct input *input;
    struct rule_columns *columns;
    struct refusal *refusal;
    struct rule_name names[ENTRY_KINDS][MOST_CELLS];
    size_t named[RULE_COUNT]; /* the column that each option names last, or NO_COLUMN */
    bool awaits_pair[ENTRY_KINDS][MOST_CELLS]; /* named in uses_column or limits_column */
};

static enum rule resource_rule(enum entry_kind kind) {
    return kind == ENTRY_ITEM ? RULE_USES : RULE_LIMITS;
}

static bool has_option(const struct finder *finder, enum rule rule) {
    return rule_option_given(finder->options, rule);
}

static const char *name_of(const struct finder *finder, enum entry_kind kind, size_t column) {
    return section_column_name(&finder->tables[kind], column);
}

static void take_column(struct finder *finder, enum rule rule, size_t column, size_t resource) {
    finder->tables[rule_owner(rule)].has_rule[column] = true;
    finder->columns->at[finder->columns->count++] = (struct rule_column){rule, column, resource};
}

static bool refuse_rivals(const struct finder *finder, enum rule rule, size_t one, size_t other) {
    enum entry_kind kind = rule_owner(rule);
    refusal_set(finder->refusal, REFUSAL_AMBIGUOUS_INPUT,
                "the rule could be in \"%s\" or \"%s\"; give the right column's whole name or "
                "number in the %s option, or none",
                name_of(finder, kind, one), name_of(finder, kind, other), rule_option_name(rule));
    return refusal_at_line(finder->refusal, finder->tables[kind].line, other + 1);
}

/* ---- Columns that an option names ---- */

static bool find_named(const struct finder *finder, enum rule rule, struct text typed,
                       size_t *column) {
    const struct section *table = &finder->tables[rule_owner(rule)];
    *column = NO_COLUMN;
    for (size_t i = 0; i < table->width; i++) {
        if (!column_is_meant(typed, text_of(section_column_name(table, i)), i)) continue;
        if (*column != NO_COLUMN) return refuse_rivals(finder, rule, *column, i);
        *column = i;
    }
    if (*column != NO_COLUMN) return true;
    refusal_set(finder->refusal, REFUSAL_MISSING_FIELD,
                "the header of the %ss has no column \"%.*s\", which %s names; give one of the "
                "header's names, or a column's number from 1",
                entry_kind_name(rule_owner(rule)), text_shown(typed), typed.start,
                rule_option_name(rule));
    return refusal_at_line(finder->refusal, table->line, 1);
}

static bool take_named(struct finder *finder, enum rule rule) {
    enum entry_kind kind = rule_owner(rule);
    struct text list = rule_named(finder->options, rule);
    if (list.start && finder->tables[kind].line == 0) {
        refusal_set(finder->refusal, REFUSAL_MISSING_FIELD,
                    "%s names a column of the %ss, but none were read from a table; list them in "
                    "one%s",
                    rule_option_name(rule), entry_kind_name(kind),
                    kind == ENTRY_KNAPSACK ? ", and leave out the capacities option" : "");
        return refusal_in_parameter(finder->refusal, rule_option_name(rule));
    }
    for (struct text typed; rule_next_named(rule, &list, &typed);) {
        size_t column = NO_COLUMN;
        if (!find_named(finder, rule, typed, &column)) return false;
        finder->named[rule] = column;
        if (rule == resource_rule(kind))
            finder->awaits_pair[kind][column] = true;
        else
            take_column(finder, rule, column, 0);
    }
    return true;
}

/* ---- Classes ---- */

/* The only unread column that is plainly the rule's, unless an option has decided. */
static size_t class_column(const struct finder *finder, enum rule rule) {
    if (has_option(finder, rule)) return finder->named[rule];
    enum entry_kind kind = rule_owner(rule);
    size_t found = NO_COLUMN;
    for (size_t i = 0; i < finder->tables[kind].width; i++) {
        const struct rule_name *name = &finder->names[kind][i];
        if (name->looks_like != rule || !rule_name_is_class(name) ||
            section_reads(&finder->tables[kind], i))
            continue;
        if (found != NO_COLUMN) return NO_COLUMN;
        found = i;
    }
    return found;
}

static bool pair_classes(struct finder *finder) {
    const size_t *of = finder->named;
    size_t classes = class_column(finder, RULE_CLASS);
    size_t maxima = class_column(finder, RULE_MAX_CLASSES);
    if (classes != NO_COLUMN && maxima != NO_COLUMN) {
        if (of[RULE_CLASS] == NO_COLUMN) take_column(finder, RULE_CLASS, classes, 0);
        if (of[RULE_MAX_CLASSES] == NO_COLUMN) take_column(finder, RULE_MAX_CLASSES, maxima, 0);
        return true;
    }
    if (of[RULE_CLASS] == NO_COLUMN && of[RULE_MAX_CLASSES] == NO_COLUMN) return true;
    enum rule named = of[RULE_CLASS] != NO_COLUMN ? RULE_CLASS : RULE_MAX_CLASSES;
    refusal_set(finder->refusal, REFUSAL_MISSING_FIELD,
                "a limit on classes needs both the items' classes and the most that a knapsack "
                "takes; name the other column in the %s option",
                rule_option_name(named == RULE_CLASS ? RULE_MAX_CLASSES : RULE_CLASS));
    return refusal_at_line(finder->refusal, finder->tables[rule_owner(named)].line, of[named] + 1);
}

/* ---- Resources ---- */

/* An option lists all of its side's columns. Without one, any that is unread may pair. */
static bool may_pair(const struct finder *finder, enum entry_kind kind, size_t column) {
    return has_option(finder, resource_rule(kind)) ? finder->awaits_pair[kind][column]
                                                   : !section_reads(&finder->tables[kind], column);
}

static bool has_resource_option(const struct finder *finder) {
    return has_option(finder, RULE_USES) || has_option(finder, RULE_LIMITS);
}

static bool names_pair(const struct finder *finder, size_t use, size_t limit) {
    const struct rule_name *used = &finder->names[ENTRY_ITEM][use];
    const struct rule_name *limited = &finder->names[ENTRY_KNAPSACK][limit];
    return name_hash(used->subject) == name_hash(limited->subject) &&
           (limited->is_maximum || rule_name_adds_up(limited) || has_resource_option(finder)) &&
           column_is_meant(used->subject, limited->subject, NO_COLUMN) &&
           may_pair(finder, ENTRY_ITEM, use) && may_pair(finder, ENTRY_KNAPSACK, limit);
}

static void add_resource(struct finder *finder, size_t use, size_t limit) {
    take_column(finder, RULE_USES, use, use);
    take_column(finder, RULE_LIMITS, limit, use);
    finder->awaits_pair[ENTRY_ITEM][use] = finder->awaits_pair[ENTRY_KNAPSACK][limit] = false;
}

/* Takes a pair by its names, unless a later column would pair as well. */
static bool take_pair(struct finder *finder, size_t use, size_t limit) {
    for (size_t i = use + 1; i < finder->tables[ENTRY_ITEM].width; i++)
        if (names_pair(finder, i, limit)) return refuse_rivals(finder, RULE_USES, use, i);
    for (size_t i = limit + 1; i < finder->tables[ENTRY_KNAPSACK].width; i++)
        if (names_pair(finder, use, i)) return refuse_rivals(finder, RULE_LIMITS, limit, i);
    if (!has_resource_option(finder) && !rule_name_adds_up(&finder->names[ENTRY_ITEM][use]))
        input_warn(finder->input,
                   "the column \"%s\" was read as a limit on the sum of \"%s\" in a knapsack; if "
                   "it is not, set the uses_column option to the columns that add up, or to none",
                   name_of(finder, ENTRY_KNAPSACK, limit), name_of(finder, ENTRY_ITEM, use));
    add_resource(finder, use, limit);
    return true;
}

static bool pair_by_name(struct finder *finder) {
    for (size_t use = 0; use < finder->tables[ENTRY_ITEM].width; use++)
        for (size_t limit = 0; limit < finder->tables[ENTRY_KNAPSACK].width; limit++)
            if (names_pair(finder, use, limit) && !take_pair(finder, use, limit)) return false;
    return true;
}

/* Takes columns from an option's list up to one that has no pair yet; else NO_COLUMN. */
static size_t next_unpaired(const struct finder *finder, enum entry_kind kind, struct text *list) {
    size_t column = NO_COLUMN;
    for (struct text typed; rule_next_named(resource_rule(kind), list, &typed);)
        if (find_named(finder, resource_rule(kind), typed, &column) &&
            finder->awaits_pair[kind][column])
            return column;
    return NO_COLUMN;
}

static bool refuse_unpaired(const struct finder *finder, enum entry_kind kind, size_t column) {
    refusal_set(finder->refusal, REFUSAL_MISSING_FIELD, "%s \"%s\"; name it in the %s option",
                kind == ENTRY_ITEM ? "no column of the knapsacks is known to limit"
                                   : "no column of the items is known to count towards",
                name_of(finder, kind, column),
                rule_option_name(kind == ENTRY_ITEM ? RULE_LIMITS : RULE_USES));
    return refusal_at_line(finder->refusal, finder->tables[kind].line, column + 1);
}

static bool pair_in_order(struct finder *finder) {
    struct text uses = rule_named(finder->options, RULE_USES);
    struct text limits = rule_named(finder->options, RULE_LIMITS);
    for (;;) {
        size_t use = next_unpaired(finder, ENTRY_ITEM, &uses);
        size_t limit = next_unpaired(finder, ENTRY_KNAPSACK, &limits);
        if (use == NO_COLUMN)
            return limit == NO_COLUMN || refuse_unpaired(finder, ENTRY_KNAPSACK, limit);
        if (limit == NO_COLUMN) return refuse_unpaired(finder, ENTRY_ITEM, use);
        add_resource(finder, use, limit);
    }
}

/* ---- All of them ---- */

/* An item without a profit earns its weight, in each knapsack. */
static void take_by_knapsack(struct finder *finder) {
    const struct section *items = &finder->tables[ENTRY_ITEM];
    if (!items->has_by_knapsack) return;
    size_t weights = items->header.columns[ROLE_WEIGHT].index;
    size_t profits = items->header.columns[ROLE_PROFIT].index;
    if (profits == NO_COLUMN && !finder->input->packs_all) profits = weights;
    take_column(finder, RULE_WEIGHTS, weights, 0);
    if (profits != NO_COLUMN) take_column(finder, RULE_PROFITS, profits, 0);
}

/* A column that an option names as a rule gives up its role, which is easily missed for profits. */
static void warn_of_lost_profits(const struct finder *finder) {
    const struct section *items = &finder->tables[ENTRY_ITEM];
    if (items->header.columns[ROLE_PROFIT].index != NO_COLUMN || finder->input->packs_all ||
        role_declined(finder->options, ROLE_PROFIT))
        return;
    for (size_t i = 0; i < items->width; i++) {
        const char *name = name_of(finder, ENTRY_ITEM, i);
        if (items->has_rule[i] && meaning_of(text_of(name), REACH_WORDS).role == ROLE_PROFIT)
            input_warn(finder->input,
                       "the column \"%s\" holds a rule, so each item earns its weight; if it holds "
                       "the profit too, name it in the profit_column option",
                       name);
    }
}

bool rule_columns_has_any(const struct rule_columns *columns, enum entry_kind kind) {
    for (size_t i = 0; i < columns->count; i++)
        if (rule_owner(columns->at[i].rule) == kind) return true;
    return false;
}

static bool check_one_header(const struct finder *finder, enum entry_kind kind) {
    const struct section *table = &finder->tables[kind];
    if (table->unlike_line == 0 || !rule_columns_has_any(finder->columns, kind)) return true;
    refusal_set(finder->refusal, REFUSAL_AMBIGUOUS_INPUT,
                "this header differs from the one on line %zu, whose columns hold rules; join the "
                "two tables of %ss",
                table->line, entry_kind_name(kind));
    return refusal_at_line(finder->refusal, table->unlike_line, 1);
}

bool rule_columns_find(struct section tables[ENTRY_KINDS], struct amounts *amounts,
                       struct rule_columns *columns, struct refusal *refusal) {
    struct finder finder = {tables, amounts->dialect.options, amounts->input, columns,
                            .refusal = refusal};
    columns->count = 0;
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++)
        for (size_t i = 0; i < tables[kind].width; i++)
            finder.names[kind][i] = rule_name_of(text_of(name_of(&finder, kind, i)), kind);
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        finder.named[rule] = NO_COLUMN;
        if (!take_named(&finder, rule)) return false;
    }
    take_by_knapsack(&finder);
    if (!pair_classes(&finder) || !pair_by_name(&finder) || !pair_in_order(&finder)) return false;
    warn_of_lost_profits(&finder);
    return check_one_header(&finder, ENTRY_ITEM) && check_one_header(&finder, ENTRY_KNAPSACK);
}
