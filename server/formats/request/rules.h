/* The rules of an instance, as its sender wrote them. Each rule is a list of terms, and each term
 * says one thing of one entry. Readers add terms through ruling.h, in any order; they can be looked
 * up once the instance is read. An instance without rules holds nothing here. */
#ifndef MKPD_RULES_H
#define MKPD_RULES_H

#include "formats/text/names.h"
#include "mkp.h"

/* Beside each rule: what a term's subject counts, and what its number is. */
enum rule {
    /* Of items. */
    RULE_REQUIRED,
    RULE_ALLOWED,  /* a knapsack */
    RULE_PROFITS,  /* a knapsack; the item's profit there */
    RULE_WEIGHTS,  /* a knapsack; the item's weight there */
    RULE_REQUIRES, /* an item */
    RULE_CLASS,    /* a class */
    RULE_USES,     /* a resource; the amount */
    /* Of knapsacks. */
    RULE_LIMITS,      /* a resource; the amount */
    RULE_MAX_ITEMS,   /* nothing; the most */
    RULE_MAX_CLASSES, /* nothing; the most */
    RULE_COST,        /* nothing; the cost */
    RULE_COUNT,
    RULE_FIRST_OF_KNAPSACKS = RULE_LIMITS
};

/* The fields of JSON, by rule. */
extern const char *const rule_names[RULE_COUNT];

/* The subject of a term that only says that the rule is given, perhaps as an empty list. */
#define NO_SUBJECT UINT32_MAX

struct term {
    uint32_t entry, subject;
    mkp_number number;
};

struct term_list {
    struct term *at;
    size_t count, capacity;
};

/* What a report's figures are best read as. */
enum objective {
    OBJECTIVE_PROFIT,   /* less any cost */
    OBJECTIVE_COST,     /* every profit is 0 */
    OBJECTIVE_KNAPSACKS /* and every cost is 1 */
};

/* Starts zeroed. */
struct rules {
    struct term_list of[RULE_COUNT];
    size_t term_count;
    struct name_table resources, classes;
    bool is_limited[MKP_MAX_RESOURCES]; /* by some knapsack */
    enum objective objective;
};

void rules_free(struct rules *rules);

/* False when out of memory. */
bool rules_append(struct rules *rules, enum rule rule, struct term term);

/* Orders the rule's terms for looking up, and drops repeats. False if two differ in their number
 * alone. */
bool rules_sort(struct rules *rules, enum rule rule);

/* One entry's terms, by rising subject, without the one that has NO_SUBJECT. */
struct terms {
    const struct term *at;
    size_t count;
    bool is_given;
};

struct terms rules_terms(const struct rules *rules, enum rule rule, size_t entry);

/* The number of the term with this subject, or NULL if there is none. */
const mkp_number *terms_find(struct terms terms, size_t subject);

/* A knapsack's max_items, max_classes or cost, or NULL if it has none. */
const mkp_number *rules_number(const struct rules *rules, enum rule rule, size_t knapsack);

static inline const char *rules_resource_name(const struct rules *rules, size_t resource) {
    return rules->resources.at[resource]->text.start;
}

#endif
