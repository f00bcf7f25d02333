/* Validates each rule once, as it is set. */
#include "instance/entry_rules.h"

#include <stdlib.h>
#include <string.h>

const struct item_rules *item_rules_of(const mkp_instance *instance, int32_t item) {
    static const struct item_rules none;
    return item < instance->ruled_items ? &instance->item_rules[item] : &none;
}

const struct knapsack_rules *knapsack_rules_of(const mkp_instance *instance, int32_t knapsack) {
    static const struct knapsack_rules none;
    return knapsack < instance->ruled_knapsacks ? &instance->knapsack_rules[knapsack] : &none;
}

int32_t knapsack_copies(const mkp_instance *instance, int32_t knapsack) {
    return knapsack_rules_of(instance, knapsack)->unlimited
               ? instance->items.total_quantity
               : instance->knapsacks.quantity[knapsack];
}

/* Also orders offers, which start with their knapsack. */
static int by_entry(const void *first, const void *second) {
    return *(const int32_t *)first - *(const int32_t *)second;
}

static int by_resource(const void *first, const void *second) {
    return (int)((const mkp_amount *)first)->resource - (int)((const mkp_amount *)second)->resource;
}

bool item_offer(const mkp_instance *instance, int32_t item, int32_t knapsack, struct offer *offer) {
    const struct item_rules *rules = item_rules_of(instance, item);
    if (!rules->restricted) {
        *offer = (struct offer){knapsack, series_at(&instance->profit, item),
                                series_at(&instance->weight, item)};
        return true;
    }
    const struct offer *found =
        bsearch(&knapsack, rules->offers, (size_t)rules->offer_count, sizeof *found, by_entry);
    if (found) *offer = *found;
    return found;
}

const mkp_number *knapsack_limit(const struct knapsack_rules *rules, size_t resource) {
    if (rules->limit_count == 0) return NULL;
    const mkp_amount *found = bsearch(&(mkp_amount){.resource = resource}, rules->limits,
                                      (size_t)rules->limit_count, sizeof *found, by_resource);
    return found ? &found->amount : NULL;
}

bool mkp_has_rules(const mkp_instance *instance) {
    for (int32_t item = 0; item < instance->ruled_items; item++) {
        const struct item_rules *rules = &instance->item_rules[item];
        if (rules->required || rules->restricted || rules->needed_count > 0) return true;
    }
    for (int32_t knapsack = 0; knapsack < instance->ruled_knapsacks; knapsack++) {
        const struct knapsack_rules *rules = &instance->knapsack_rules[knapsack];
        if (rules->unlimited || rules->has_max_items || rules->has_max_classes ||
            rules->limit_count > 0 || rules->cost.digits > 0)
            return true;
    }
    return false;
}

/* The array with blank rules for every entry that has room. NULL when out of memory. */
static void *widened(void *rules, int32_t *ruled, const struct entries *entries, size_t size) {
    char *wider = reallocarray(rules, (size_t)entries->allocated, size);
    if (!wider) return NULL;
    memset(wider + (size_t)*ruled * size, 0, (size_t)(entries->allocated - *ruled) * size);
    *ruled = entries->allocated;
    return wider;
}

static mkp_error open_item(mkp_instance *instance, size_t item, struct item_rules **rules) {
    if (item >= (size_t)instance->items.count) return MKP_ERROR_ARGUMENT;
    if (item >= (size_t)instance->ruled_items) {
        *rules =
            widened(instance->item_rules, &instance->ruled_items, &instance->items, sizeof **rules);
        if (!*rules) return MKP_ERROR_MEMORY;
        instance->item_rules = *rules;
    }
    *rules = &instance->item_rules[item];
    return MKP_OK;
}

static mkp_error open_knapsack(mkp_instance *instance, size_t knapsack,
                               struct knapsack_rules **rules) {
    if (knapsack >= (size_t)instance->knapsacks.count) return MKP_ERROR_ARGUMENT;
    if (knapsack >= (size_t)instance->ruled_knapsacks) {
        *rules = widened(instance->knapsack_rules, &instance->ruled_knapsacks, &instance->knapsacks,
                         sizeof **rules);
        if (!*rules) return MKP_ERROR_MEMORY;
        instance->knapsack_rules = *rules;
    }
    *rules = &instance->knapsack_rules[knapsack];
    return MKP_OK;
}

static mkp_error admit_size(mkp_number *size) {
    return size->digits < 0 ? MKP_ERROR_NEGATIVE : instance_admit(size);
}

/* Sorts the list. False if it names something twice. */
static bool sort_distinct(void *list, size_t count, size_t size,
                          int (*order)(const void *, const void *)) {
    qsort(list, count, size, order);
    for (size_t at = 1; at < count; at++)
        if (order((char *)list + (at - 1) * size, (char *)list + at * size) == 0) return false;
    return true;
}

mkp_error mkp_set_required(mkp_instance *instance, size_t item) {
    struct item_rules *rules = NULL;
    mkp_error error = open_item(instance, item, &rules);
    if (!error) rules->required = true;
    return error;
}

mkp_error mkp_set_requires(mkp_instance *instance, size_t item, const size_t *items, size_t count) {
    struct item_rules *rules = NULL;
    mkp_error error = open_item(instance, item, &rules);
    for (size_t at = 0; !error && at < count; at++)
        if (items[at] >= (size_t)instance->items.count) error = MKP_ERROR_ARGUMENT;
    if (error) return error;
    int32_t *list = reallocarray(NULL, count + 1, sizeof *list), kept = 0;
    if (!list) return MKP_ERROR_MEMORY;
    for (size_t at = 0; at < count; at++) list[at] = (int32_t)items[at];
    qsort(list, count, sizeof *list, by_entry);
    for (size_t at = 0; at < count; at++)
        if (kept == 0 || list[kept - 1] != list[at]) list[kept++] = list[at];
    free(rules->needed);
    rules->needed = list;
    rules->needed_count = kept;
    return MKP_OK;
}

mkp_error mkp_set_allowed(mkp_instance *instance, size_t item, const size_t *knapsacks,
                          const mkp_number *profits, const mkp_number *weights, size_t count) {
    struct item_rules *rules = NULL;
    mkp_error error = open_item(instance, item, &rules);
    if (error) return error;
    struct offer *offers = reallocarray(NULL, count + 1, sizeof *offers);
    if (!offers) return MKP_ERROR_MEMORY;
    for (size_t at = 0; !error && at < count; at++) {
        offers[at] =
            (struct offer){(int32_t)knapsacks[at],
                           profits ? profits[at] : series_at(&instance->profit, (int32_t)item),
                           weights ? weights[at] : series_at(&instance->weight, (int32_t)item)};
        if (knapsacks[at] >= (size_t)instance->knapsacks.count) error = MKP_ERROR_ARGUMENT;
        if (!error) error = instance_admit(&offers[at].profit);
        if (!error) error = admit_size(&offers[at].weight);
    }
    if (!error && !sort_distinct(offers, count, sizeof *offers, by_entry))
        error = MKP_ERROR_ARGUMENT;
    free(error ? offers : rules->offers);
    if (error) return error;
    rules->offers = offers;
    rules->offer_count = (int32_t)count;
    rules->restricted = true;
    return MKP_OK;
}

static mkp_error replace_amounts(const mkp_amount *given, size_t count, mkp_amount **list,
                                 int32_t *listed) {
    mkp_amount *amounts = reallocarray(NULL, count + 1, sizeof *amounts);
    mkp_error error = amounts ? MKP_OK : MKP_ERROR_MEMORY;
    for (size_t at = 0; !error && at < count; at++) {
        amounts[at] = given[at];
        error = given[at].resource < MKP_MAX_RESOURCES ? admit_size(&amounts[at].amount)
                                                       : MKP_ERROR_ARGUMENT;
    }
    if (!error && !sort_distinct(amounts, count, sizeof *amounts, by_resource))
        error = MKP_ERROR_ARGUMENT;
    free(error ? amounts : *list);
    if (error) return error;
    *list = amounts;
    *listed = (int32_t)count;
    return MKP_OK;
}

mkp_error mkp_set_uses(mkp_instance *instance, size_t item, const mkp_amount *uses, size_t count) {
    struct item_rules *rules = NULL;
    mkp_error error = open_item(instance, item, &rules);
    if (!error) error = replace_amounts(uses, count, &rules->uses, &rules->use_count);
    if (error) return error;
    rules->use_count = 0;
    for (size_t at = 0; at < count; at++)
        if (rules->uses[at].amount.digits > 0) rules->uses[rules->use_count++] = rules->uses[at];
    return MKP_OK;
}

mkp_error mkp_set_limits(mkp_instance *instance, size_t knapsack, const mkp_amount *limits,
                         size_t count) {
    struct knapsack_rules *rules = NULL;
    mkp_error error = open_knapsack(instance, knapsack, &rules);
    return error ? error : replace_amounts(limits, count, &rules->limits, &rules->limit_count);
}

mkp_error mkp_set_class(mkp_instance *instance, size_t item, uint32_t class_number) {
    struct item_rules *rules = NULL;
    mkp_error error = open_item(instance, item, &rules);
    if (error) return error;
    rules->has_class = true;
    rules->class_number = class_number;
    return MKP_OK;
}

mkp_error mkp_set_max_classes(mkp_instance *instance, size_t knapsack, int64_t most) {
    struct knapsack_rules *rules = NULL;
    mkp_error error = most < 0 ? MKP_ERROR_NEGATIVE : open_knapsack(instance, knapsack, &rules);
    if (error) return error;
    rules->has_max_classes = true;
    rules->max_classes = most;
    return MKP_OK;
}

mkp_error mkp_set_max_items(mkp_instance *instance, size_t knapsack, int64_t most) {
    struct knapsack_rules *rules = NULL;
    mkp_error error = most < 0 ? MKP_ERROR_NEGATIVE : open_knapsack(instance, knapsack, &rules);
    if (error) return error;
    rules->has_max_items = true;
    rules->max_items = most;
    return MKP_OK;
}

mkp_error mkp_set_cost(mkp_instance *instance, size_t knapsack, mkp_number cost) {
    struct knapsack_rules *rules = NULL;
    mkp_error error = admit_size(&cost);
    if (!error) error = open_knapsack(instance, knapsack, &rules);
    if (!error) rules->cost = cost;
    return error;
}

mkp_error mkp_set_unlimited(mkp_instance *instance, size_t knapsack) {
    struct knapsack_rules *rules = NULL;
    mkp_error error = open_knapsack(instance, knapsack, &rules);
    if (!error) rules->unlimited = true;
    return error;
}
