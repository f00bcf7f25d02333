/* Which columns hold rules: those that an option names, and those that both tables show, as with
 * "Volume" among the items and "Max volume" among the knapsacks. */
#ifndef MKPD_RULE_COLUMNS_H
#define MKPD_RULE_COLUMNS_H

#include "formats/table/rule_words.h"
#include "formats/table/section.h"

struct rule_column {
    enum rule rule;
    size_t index;
    size_t resource; /* for uses and limits: the index of the items' column */
};

struct rule_columns {
    struct rule_column at[ENTRY_KINDS * MOST_CELLS + RULE_COUNT];
    size_t count;
};

/* Also sets the tables' `has_rule`. A refusal has its place. */
bool rule_columns_find(struct section tables[ENTRY_KINDS], struct amounts *amounts,
                       struct rule_columns *columns, struct refusal *refusal);

bool rule_columns_has_any(const struct rule_columns *columns, enum entry_kind kind);

#endif
