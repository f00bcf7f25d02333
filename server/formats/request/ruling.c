/* Rules as they are read; see ruling.h. */
#include "formats/request/ruling.h"

#include "formats/request/doubts.h"
#include "formats/request/handover.h"

static const enum amount amount_of[RULE_COUNT] = {
    [RULE_PROFITS] = AMOUNT_PROFIT,    [RULE_WEIGHTS] = AMOUNT_WEIGHT,
    [RULE_USES] = AMOUNT_USE,          [RULE_LIMITS] = AMOUNT_LIMIT,
    [RULE_MAX_ITEMS] = AMOUNT_MAXIMUM, [RULE_MAX_CLASSES] = AMOUNT_MAXIMUM,
    [RULE_COST] = AMOUNT_COST};

static bool append(struct input *input, enum rule rule, size_t entry, size_t subject,
                   mkp_number number, struct refusal *refusal) {
    struct term term = {(uint32_t)entry, (uint32_t)subject, number};
    return (input_memory(input) <= input->limits.max_memory &&
            rules_append(&input->rules, rule, term)) ||
           refuse_for_memory(refusal);
}

static bool add_term(struct input *input, enum rule rule, size_t entry, size_t subject,
                     mkp_number number, struct refusal *refusal) {
    if (input->rules.term_count >= MOST_TERMS)
        return refuse(refusal, REFUSAL_LIMIT_EXCEEDED,
                      "the rules hold more than the limit of %d ids and numbers in all",
                      MOST_TERMS);
    return append(input, rule, entry, subject, number, refusal);
}

static bool add_number(struct input *input, enum rule rule, size_t entry, size_t subject,
                       mkp_number number, struct refusal *refusal) {
    input_tidy(input, amount_of[rule], &number);
    return amount_check(amount_of[rule], number, refusal) &&
           add_term(input, rule, entry, subject, number, refusal);
}

/* ---- Subjects ---- */

static bool find_entry(const struct input *input, enum entry_kind kind, struct text id,
                       size_t *index, struct refusal *refusal) {
    if (!input_find(input, kind, id, index))
        return refuse(refusal, REFUSAL_INVALID_ID, "no %s has the id \"%.*s\"%s",
                      entry_kind_name(kind), text_shown(id), id.start,
                      input->entries[kind].by_id ? "" : "; those without one go by index, from 0");
    return !input->entries[kind].at[*index].id_was_repeated ||
           refuse(
               refusal, REFUSAL_DUPLICATE_ID,
               "several %ss are called \"%.*s\", so a rule cannot name one; give each its own id",
               entry_kind_name(kind), text_shown(id), id.start);
}

static bool check_name(const struct input *input, const char *what, struct text name,
                       struct refusal *refusal) {
    if (name.size == 0) return refuse(refusal, REFUSAL_INVALID_ID, "a %s needs a name", what);
    return name.size <= input->limits.max_id_bytes ||
           refuse(refusal, REFUSAL_INVALID_ID,
                  "a %s's name of %zu bytes is past the limit of %zu (--max-id-bytes raises it)",
                  what, name.size, input->limits.max_id_bytes);
}

static bool find_resource(struct input *input, struct text name, size_t *resource,
                          struct refusal *refusal) {
    if (!check_name(input, "resource", name, refusal)) return false;
    const struct name *found = names_add(&input->rules.resources, name, false);
    if (!found) return refuse_for_memory(refusal);
    *resource = found->number;
    return *resource < MKP_MAX_RESOURCES ||
           refuse(refusal, REFUSAL_LIMIT_EXCEEDED, "more than the limit of %d resources",
                  MKP_MAX_RESOURCES);
}

bool ruling_check_limited(const struct input *input, struct text resource,
                          struct refusal *refusal) {
    const struct rules *rules = &input->rules;
    const struct name *found = names_find(&rules->resources, resource);
    if (found && rules->is_limited[found->number]) return true;
    const char *limited[MKP_MAX_RESOURCES + 1] = {0};
    for (size_t i = 0, count = 0; i < rules->resources.count; i++)
        if (rules->is_limited[i]) limited[count++] = rules_resource_name(rules, i);
    struct text nearest = text_of(limited[0] ? name_nearest(resource, limited) : "");
    if (limited[0] && name_is_near(resource, nearest.start))
        return refuse(refusal, REFUSAL_UNKNOWN_FIELD,
                      "no knapsack limits \"%.*s\"; the nearest that one does is \"%.*s\"",
                      text_shown(resource), resource.start, text_shown(nearest), nearest.start);
    return refuse(
        refusal, REFUSAL_UNKNOWN_FIELD,
        "no knapsack limits \"%.*s\"; name it in a knapsack's \"limits\", or leave it out",
        text_shown(resource), resource.start);
}

/* ---- Terms ---- */

bool ruling_give(struct input *input, enum rule rule, size_t entry, struct refusal *refusal) {
    return add_term(input, rule, entry, NO_SUBJECT, (mkp_number){0}, refusal);
}

bool ruling_add_id(struct input *input, enum rule rule, size_t item, struct text id,
                   struct refusal *refusal) {
    size_t subject = 0;
    return find_entry(input, rule == RULE_REQUIRES ? ENTRY_ITEM : ENTRY_KNAPSACK, id, &subject,
                      refusal) &&
           add_term(input, rule, item, subject, (mkp_number){0}, refusal);
}

bool ruling_add_amount(struct input *input, enum rule rule, size_t entry, struct text name,
                       mkp_number amount, struct refusal *refusal) {
    size_t subject = 0;
    bool is_found = rule == RULE_USES || rule == RULE_LIMITS
                        ? find_resource(input, name, &subject, refusal)
                        : find_entry(input, ENTRY_KNAPSACK, name, &subject, refusal);
    if (is_found && rule == RULE_LIMITS) input->rules.is_limited[subject] = true;
    return is_found && add_number(input, rule, entry, subject, amount, refusal);
}

bool ruling_set_number(struct input *input, enum rule rule, size_t knapsack, mkp_number number,
                       struct refusal *refusal) {
    return add_number(input, rule, knapsack, 0, number, refusal);
}

bool ruling_set_class(struct input *input, size_t item, struct text name, bool is_integer,
                      struct refusal *refusal) {
    if (!check_name(input, "class", name, refusal)) return false;
    const struct name *found = names_add(&input->rules.classes, name, is_integer);
    return found ? add_term(input, RULE_CLASS, item, found->number, (mkp_number){0}, refusal)
                 : refuse_for_memory(refusal);
}

/* ---- The whole ---- */

static bool sort_rules(struct input *input, struct refusal *refusal) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++)
        if (!rules_sort(&input->rules, rule))
            return refuse(refusal, REFUSAL_CONFLICTING_FIELDS,
                          "an entry has two different numbers for one thing in its \"%s\"",
                          rule_names[rule]);
    return true;
}

static bool spell_out_pack_all(struct input *input, struct refusal *refusal) {
    for (size_t item = 0; item < input->entries[ENTRY_ITEM].count; item++)
        if (!append(input, RULE_REQUIRED, item, NO_SUBJECT, (mkp_number){0}, refusal)) return false;
    const struct term_list *costs = &input->rules.of[RULE_COST];
    size_t given = costs->count;
    for (size_t knapsack = 0, next = 0; knapsack < input->entries[ENTRY_KNAPSACK].count;
         knapsack++) {
        if (next < given && costs->at[next].entry == knapsack)
            next++;
        else if (!append(input, RULE_COST, knapsack, 0, (mkp_number){1, 0}, refusal))
            return false;
    }
    return sort_rules(input, refusal);
}

static size_t count_equal(const struct term_list *terms, int64_t value) {
    size_t count = 0;
    for (size_t i = 0; i < terms->count; i++)
        count += number_compare(terms->at[i].number, (mkp_number){value, 0}) == 0;
    return count;
}

static enum objective objective_of(const struct input *input) {
    const struct term_list *costs = &input->rules.of[RULE_COST];
    const struct term_list *profits = &input->rules.of[RULE_PROFITS];
    if (count_equal(costs, 0) == costs->count || count_equal(profits, 0) < profits->count)
        return OBJECTIVE_PROFIT;
    for (size_t item = 0; item < input->entries[ENTRY_ITEM].count; item++)
        if (input->entries[ENTRY_ITEM].at[item].profit.digits != 0) return OBJECTIVE_PROFIT;
    return count_equal(costs, 1) == input->entries[ENTRY_KNAPSACK].count ? OBJECTIVE_KNAPSACKS
                                                                         : OBJECTIVE_COST;
}

bool ruling_finish(struct input *input, struct refusal *refusal) {
    for (size_t i = 0; i < input->rules.resources.count; i++)
        if (!ruling_check_limited(input, input->rules.resources.at[i]->text, refusal)) return false;
    if (!sort_rules(input, refusal) || (input->packs_all && !spell_out_pack_all(input, refusal)))
        return false;
    input->rules.objective = objective_of(input);
    doubts_warn(input);
    mkp_error error = handover_rules(input);
    return !error || refuse_for_library(refusal, error);
}
