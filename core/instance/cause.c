#include "instance/cause.h"

#include "instance/entry_rules.h"

#include <stdlib.h>

static bool must_pack(const struct scaling *scaling, int32_t item) {
    int32_t kind = scaling->kind_of[item];
    return kind != LEFT_OUT && scaling->problem.rules->required[kind];
}

static bool fits_alone(const mkp_instance *instance, int32_t item, int32_t knapsack) {
    const struct item_rules *rules = item_rules_of(instance, item);
    const struct knapsack_rules *host = knapsack_rules_of(instance, knapsack);
    struct offer offer;
    if (knapsack_copies(instance, knapsack) == 0 || !item_offer(instance, item, knapsack, &offer) ||
        decimal_compare(offer.weight, series_at(&instance->capacity, knapsack)) > 0 ||
        (host->has_max_items && host->max_items == 0) ||
        (host->has_max_classes && host->max_classes == 0 && rules->has_class))
        return false;
    for (const mkp_amount *use = rules->uses; use && use < rules->uses + rules->use_count; use++) {
        const mkp_number *limit = knapsack_limit(host, use->resource);
        if (limit && decimal_compare(use->amount, *limit) > 0) return false;
    }
    return true;
}

static bool find_misfit(const struct scaling *scaling, mkp_cause *cause) {
    const mkp_instance *instance = scaling->instance;
    for (int32_t item = 0; item < instance->items.count; item++) {
        if (!must_pack(scaling, item)) continue;
        int32_t knapsack = 0;
        while (knapsack < instance->knapsacks.count && !fits_alone(instance, item, knapsack))
            knapsack++;
        *cause = (mkp_cause){.kind = MKP_CAUSE_FITS_NOWHERE, .index = (size_t)item};
        if (knapsack == instance->knapsacks.count) return true;
        if (budget_spend(scaling->budget, 20 * (int64_t)(knapsack + 1))) break;
    }
    return false;
}

static void add_times(struct decimal_sum *sum, mkp_number number, int32_t times) {
    struct decimal_sum power = {0};
    decimal_add(&power, number);
    for (; times > 0; times /= 2) {
        struct decimal_sum same = power;
        if (times % 2) decimal_add_sum(sum, &power);
        if (times > 1) decimal_add_sum(&power, &same);
    }
}

/* The least that a copy needs of what the cause is about. */
static mkp_number need_of(const mkp_instance *instance, int32_t item, const mkp_cause *cause) {
    const struct item_rules *rules = item_rules_of(instance, item);
    if (cause->kind == MKP_CAUSE_ITEM_COUNT) return (mkp_number){1, 0};
    if (cause->kind == MKP_CAUSE_RESOURCE) {
        for (int32_t at = 0; at < rules->use_count; at++)
            if (rules->uses[at].resource == cause->index) return rules->uses[at].amount;
        return (mkp_number){0, 0};
    }
    mkp_number least = series_at(&instance->weight, item);
    for (int32_t at = 0; at < rules->offer_count; at++)
        if (at == 0 || decimal_compare(rules->offers[at].weight, least) < 0)
            least = rules->offers[at].weight;
    return least;
}

/* False if the knapsack has no such limit. */
static bool limit_of(const mkp_instance *instance, int32_t knapsack, const mkp_cause *cause,
                     mkp_number *limit) {
    const struct knapsack_rules *rules = knapsack_rules_of(instance, knapsack);
    bool items = cause->kind == MKP_CAUSE_ITEM_COUNT;
    *limit = series_at(&instance->capacity, knapsack);
    if (cause->kind == MKP_CAUSE_WEIGHT) return true;
    if (cause->kind != MKP_CAUSE_RESOURCE) {
        *limit = (mkp_number){items ? rules->max_items : rules->max_classes, 0};
        return items ? rules->has_max_items : rules->has_max_classes;
    }
    const mkp_number *found = knapsack_limit(rules, cause->index);
    if (found) *limit = *found;
    return found;
}

static int32_t count_required_classes(const struct scaling *scaling) {
    const struct rules *rules = scaling->problem.rules;
    budget_mark mark = budget_take_mark(scaling->budget);
    bool *seen = BUDGET_NEW(scaling->budget, bool, rules->class_count);
    int32_t count = 0;
    for (int32_t item = 0; seen && item < scaling->problem.item_count; item++) {
        if (!rules->required[item] || rules->class_of[item] == NO_CLASS) continue;
        count += !seen[rules->class_of[item]];
        seen[rules->class_of[item]] = true;
    }
    budget_release(scaling->budget, mark);
    return count;
}

static bool falls_short(const struct scaling *scaling, mkp_cause_kind kind, size_t index,
                        mkp_cause *cause) {
    const mkp_instance *instance = scaling->instance;
    struct decimal_sum needed = {0}, available = {0};
    *cause = (mkp_cause){.kind = kind, .index = index};
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++) {
        int32_t copies = knapsack_copies(instance, knapsack);
        mkp_number limit;
        if (!limit_of(instance, knapsack, cause, &limit) && copies > 0) return false;
        add_times(&available, limit, copies);
    }
    if (kind == MKP_CAUSE_CLASS_COUNT) needed.whole = count_required_classes(scaling);
    for (int32_t item = 0; kind != MKP_CAUSE_CLASS_COUNT && item < instance->items.count; item++)
        if (must_pack(scaling, item))
            add_times(&needed, need_of(instance, item, cause), instance->items.quantity[item]);
    cause->needed = decimal_sum_round(&needed, -MAX_PLACES, ROUND_UP);
    cause->available = decimal_sum_round(&available, -MAX_PLACES, ROUND_DOWN);
    return decimal_sums_compare(&needed, &available) > 0;
}

/* A resource that can fall short is limited in every knapsack, and so in the first that counts. */
static bool find_short_resource(const struct scaling *scaling, mkp_cause *cause) {
    const mkp_instance *instance = scaling->instance;
    int32_t knapsack = 0;
    while (knapsack < instance->knapsacks.count && knapsack_copies(instance, knapsack) == 0)
        knapsack++;
    const struct knapsack_rules *rules = knapsack_rules_of(instance, knapsack);
    for (int32_t at = 0; at < rules->limit_count; at++)
        if (!budget_spend(scaling->budget, 50 * (int64_t)instance->items.count) &&
            falls_short(scaling, MKP_CAUSE_RESOURCE, rules->limits[at].resource, cause))
            return true;
    return false;
}

bool cause_find(const struct scaling *scaling, mkp_cause *cause) {
    return find_misfit(scaling, cause) || falls_short(scaling, MKP_CAUSE_WEIGHT, 0, cause) ||
           find_short_resource(scaling, cause) ||
           falls_short(scaling, MKP_CAUSE_ITEM_COUNT, 0, cause) ||
           falls_short(scaling, MKP_CAUSE_CLASS_COUNT, 0, cause);
}
