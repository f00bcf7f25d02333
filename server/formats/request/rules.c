/* The terms of an instance's rules; see rules.h. */
#include "formats/request/rules.h"

#include <stdlib.h>

#include "formats/text/number.h"

enum { FIRST_CAPACITY = 32 };

const char *const rule_names[RULE_COUNT] = {[RULE_REQUIRED] = "required",
                                            [RULE_ALLOWED] = "allowed",
                                            [RULE_PROFITS] = "profit",
                                            [RULE_WEIGHTS] = "weight",
                                            [RULE_REQUIRES] = "requires",
                                            [RULE_CLASS] = "class",
                                            [RULE_USES] = "uses",
                                            [RULE_LIMITS] = "limits",
                                            [RULE_MAX_ITEMS] = "max_items",
                                            [RULE_MAX_CLASSES] = "max_classes",
                                            [RULE_COST] = "cost"};

void rules_free(struct rules *rules) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) free(rules->of[rule].at);
    names_free(&rules->resources);
    names_free(&rules->classes);
}

bool rules_append(struct rules *rules, enum rule rule, struct term term) {
    struct term_list *list = &rules->of[rule];
    if (list->count == list->capacity) {
        size_t capacity = list->capacity ? 2 * list->capacity : FIRST_CAPACITY;
        struct term *grown = reallocarray(list->at, capacity, sizeof *grown);
        if (!grown) return false;
        list->at = grown;
        list->capacity = capacity;
    }
    list->at[list->count++] = term;
    rules->term_count++;
    return true;
}

static uint64_t key_of(size_t entry, size_t subject) { return (uint64_t)entry << 32 | subject; }

static int by_key(const void *first, const void *second) {
    const struct term *left = first, *right = second;
    uint64_t left_key = key_of(left->entry, left->subject);
    uint64_t right_key = key_of(right->entry, right->subject);
    return (left_key > right_key) - (left_key < right_key);
}

bool rules_sort(struct rules *rules, enum rule rule) {
    struct term_list *list = &rules->of[rule];
    if (list->count == 0) return true;
    qsort(list->at, list->count, sizeof *list->at, by_key);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++) {
        const struct term *last = &list->at[kept - 1];
        if (by_key(last, &list->at[i]) != 0)
            list->at[kept++] = list->at[i];
        else if (number_compare(last->number, list->at[i].number) != 0)
            return false;
    }
    list->count = kept;
    return true;
}

/* How many of the sorted terms come before this key. */
static size_t count_before(const struct term *terms, size_t count, uint64_t key) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (key_of(terms[middle].entry, terms[middle].subject) < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

struct terms rules_terms(const struct rules *rules, enum rule rule, size_t entry) {
    const struct term_list *list = &rules->of[rule];
    size_t first = count_before(list->at, list->count, key_of(entry, 0));
    if (first == list->count || list->at[first].entry != entry) return (struct terms){0};
    size_t end = count_before(list->at, list->count, key_of(entry, NO_SUBJECT));
    return (struct terms){list->at + first, end - first, true};
}

const mkp_number *terms_find(struct terms terms, size_t subject) {
    if (terms.count == 0) return NULL;
    size_t at = count_before(terms.at, terms.count, key_of(terms.at->entry, subject));
    return at < terms.count && terms.at[at].subject == subject ? &terms.at[at].number : NULL;
}

const mkp_number *rules_number(const struct rules *rules, enum rule rule, size_t knapsack) {
    return terms_find(rules_terms(rules, rule, knapsack), 0);
}
