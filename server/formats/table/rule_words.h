/* The option that names a rule's column, and what people call such a column. */
#ifndef MKPD_RULE_WORDS_H
#define MKPD_RULE_WORDS_H

#include "formats/request/options.h"
#include "formats/request/vocabulary.h"

/* "cost_column". */
const char *rule_option_name(enum rule rule);

/* Profits and weights by knapsack are in the usual columns, so their options do not count. */
bool rule_option_given(const struct options *options, enum rule rule);

/* The columns that the rule's option names, for rule_next_named. None if it says "none". */
struct text rule_named(const struct options *options, enum rule rule);

/* Takes the next of them. Only uses and limits can have more than one. */
bool rule_next_named(enum rule rule, struct text *list, struct text *typed);

/* Whether a user who typed a name, or a number from 1, meant this column. */
bool column_is_meant(struct text typed, struct text name, size_t index);

/* What a column's name says. It borrows from the name. */
struct rule_name {
    struct text subject; /* "volume", of "Max volume (m3)" */
    const char *unit;
    bool is_maximum;
    enum rule looks_like; /* RULE_COUNT for none */
};

struct rule_name rule_name_of(struct text name, enum entry_kind kind);

/* Whether its subject is known to add up over a load, as volumes do and lengths may not. */
bool rule_name_adds_up(const struct rule_name *name);

/* Whether its subject is "class" or "classes" or the like, and no more. */
bool rule_name_is_class(const struct rule_name *name);

#endif
