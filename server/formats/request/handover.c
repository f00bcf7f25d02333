/* From terms to the library's calls; see handover.h. */
#include "formats/request/handover.h"

#include <stdlib.h>

/* Room for the longest list of one entry. */
struct lists {
    size_t *subjects;
    mkp_number *profits, *weights;
    mkp_amount *amounts;
};

/* The knapsacks that may take an item are those that all of its lists name. */
static mkp_error set_allowed(struct input *input, size_t item, const struct lists *lists) {
    struct terms named = rules_terms(&input->rules, RULE_ALLOWED, item);
    if (!named.is_given) named = rules_terms(&input->rules, RULE_PROFITS, item);
    if (!named.is_given) named = rules_terms(&input->rules, RULE_WEIGHTS, item);
    size_t count = 0;
    for (size_t i = 0; i < named.count; i++) {
        lists->subjects[count] = named.at[i].subject;
        count += input_offer(input, item, named.at[i].subject, &lists->profits[count],
                             &lists->weights[count]);
    }
    return mkp_set_allowed(input->instance, item, lists->subjects, lists->profits, lists->weights,
                           count);
}

static mkp_error set_rule(struct input *input, enum rule rule, size_t entry, struct terms terms,
                          const struct lists *lists) {
    mkp_instance *instance = input->instance;
    for (size_t i = 0; i < terms.count; i++) {
        lists->subjects[i] = terms.at[i].subject;
        lists->amounts[i] = (mkp_amount){terms.at[i].subject, terms.at[i].number};
    }
    switch (rule) {
    case RULE_REQUIRED:
        return mkp_set_required(instance, entry);
    case RULE_REQUIRES:
        return mkp_set_requires(instance, entry, lists->subjects, terms.count);
    case RULE_CLASS:
        return mkp_set_class(instance, entry, terms.at->subject);
    case RULE_USES:
        return mkp_set_uses(instance, entry, lists->amounts, terms.count);
    case RULE_LIMITS:
        return mkp_set_limits(instance, entry, lists->amounts, terms.count);
    case RULE_MAX_ITEMS:
        return mkp_set_max_items(instance, entry, terms.at->number.digits);
    case RULE_MAX_CLASSES:
        return mkp_set_max_classes(instance, entry, terms.at->number.digits);
    case RULE_COST:
        return mkp_set_cost(instance, entry, terms.at->number);
    default:
        return set_allowed(input, entry, lists);
    }
}

static mkp_error set_rules(struct input *input, const struct lists *lists) {
    mkp_error error = MKP_OK;
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        const struct term_list *list = &input->rules.of[rule];
        for (size_t i = 0; i < list->count && !error; i++) {
            size_t entry = list->at[i].entry;
            if (i == 0 || entry != list->at[i - 1].entry)
                error =
                    set_rule(input, rule, entry, rules_terms(&input->rules, rule, entry), lists);
        }
    }
    return error;
}

mkp_error handover_rules(struct input *input) {
    const struct entries *knapsacks = &input->entries[ENTRY_KNAPSACK];
    mkp_error error = MKP_OK;
    for (size_t i = 0; i < knapsacks->count && !error; i++)
        if (knapsacks->at[i].is_unlimited) error = mkp_set_unlimited(input->instance, i);
    if (error || input->rules.term_count == 0) return error;

    size_t room = input->entries[ENTRY_ITEM].count + knapsacks->count + MKP_MAX_RESOURCES;
    struct lists lists = {calloc(room, sizeof *lists.subjects), calloc(room, sizeof *lists.profits),
                          calloc(room, sizeof *lists.weights), calloc(room, sizeof *lists.amounts)};
    error = lists.subjects && lists.profits && lists.weights && lists.amounts
                ? set_rules(input, &lists)
                : MKP_ERROR_MEMORY;
    free(lists.subjects);
    free(lists.profits);
    free(lists.weights);
    free(lists.amounts);
    return error;
}
