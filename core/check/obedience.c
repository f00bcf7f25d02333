#include "check/obedience.h"

#include <stdlib.h>

/* What one load holds. Between loads, every sum is 0. */
struct tally {
    struct decimal_sum uses[MKP_MAX_RESOURCES];
    size_t resources[MKP_MAX_RESOURCES], resource_count; /* those in use */
    size_t item_count, classed_count;
    uint32_t classes[]; /* of each item that has one */
};

static void add_item(struct tally *tally, const struct item_rules *rules) {
    tally->item_count++;
    if (rules->has_class) tally->classes[tally->classed_count++] = rules->class_number;
    for (int32_t at = 0; at < rules->use_count; at++) {
        struct decimal_sum *sum = &tally->uses[rules->uses[at].resource];
        bool unused = sum->whole == 0 && sum->limb_count == 0;
        if (unused) tally->resources[tally->resource_count++] = rules->uses[at].resource;
        decimal_add(sum, rules->uses[at].amount);
    }
}

static void clear(struct tally *tally) {
    while (tally->resource_count > 0)
        tally->uses[tally->resources[--tally->resource_count]] = (struct decimal_sum){0};
    tally->item_count = tally->classed_count = 0;
}

static int by_number(const void *left, const void *right) {
    const uint32_t *first = left, *second = right;
    return (*first > *second) - (*first < *second);
}

static int64_t count_classes(struct tally *tally) {
    int64_t count = 0;
    qsort(tally->classes, tally->classed_count, sizeof *tally->classes, by_number);
    for (size_t at = 0; at < tally->classed_count; at++)
        count += at == 0 || tally->classes[at - 1] != tally->classes[at];
    return count;
}

static void check_uses(struct audit *audit, size_t index, const struct knapsack_rules *rules,
                       const struct tally *tally) {
    const struct claimed_load *load = &audit->claim->loads[index];
    for (size_t at = 0; at < tally->resource_count; at++) {
        size_t resource = tally->resources[at];
        const struct decimal_sum *used = &tally->uses[resource];
        const mkp_number *limit = knapsack_limit(rules, resource);
        if (limit && decimal_sum_compare(used, *limit) > 0)
            fault_with(audit, MKP_FAULT_OVER_LIMIT, index, in_full(used, ROUND_UP), resource);
    }
    for (size_t at = 0; at < load->use_count; at++) {
        mkp_amount stated = load->uses[at];
        const struct decimal_sum *used = &tally->uses[stated.resource];
        if (misstates((struct figure){true, stated.amount}, used))
            fault_with(audit, MKP_FAULT_LOAD_USE, index, in_full(used, ROUND_UP), stated.resource);
    }
}

static void check_load(struct audit *audit, size_t index, struct tally *tally) {
    const mkp_instance *instance = audit->instance;
    const struct claimed_load *load = &audit->claim->loads[index];
    const struct knapsack_rules *rules = knapsack_rules_of(instance, (int32_t)load->knapsack);
    for (size_t at = 0; at < load->list.count; at++)
        if (load->list.items[at] < (uint32_t)instance->items.count)
            add_item(tally, item_rules_of(instance, (int32_t)load->list.items[at]));
    check_uses(audit, index, rules, tally);
    int64_t items = (int64_t)tally->item_count, classes = count_classes(tally);
    if (rules->has_max_items && items > rules->max_items)
        fault(audit, MKP_FAULT_TOO_MANY_ITEMS, index, whole(items));
    if (rules->has_max_classes && classes > rules->max_classes)
        fault(audit, MKP_FAULT_TOO_MANY_CLASSES, index, whole(classes));
    if (misstates(load->class_count, &(struct decimal_sum){.whole = classes}))
        fault(audit, MKP_FAULT_LOAD_CLASSES, index, whole(classes));
    clear(tally);
}

bool check_rules_of_loads(struct audit *audit) {
    const mkp_claim *claim = audit->claim;
    size_t longest = 0;
    for (size_t index = 0; index < claim->load_count; index++)
        if (claim->loads[index].list.count > longest) longest = claim->loads[index].list.count;
    struct tally *tally = calloc(1, sizeof *tally + longest * sizeof *tally->classes);
    if (!tally) return false;
    for (size_t index = 0; index < claim->load_count; index++)
        if (claim->loads[index].knapsack < (size_t)audit->instance->knapsacks.count)
            check_load(audit, index, tally);
    free(tally);
    return true;
}

void check_rules_of_items(struct audit *audit) {
    const struct entries *items = &audit->instance->items;
    const int64_t *packed = audit->times_packed;
    for (int32_t item = 0; item < items->count; item++) {
        const struct item_rules *rules = item_rules_of(audit->instance, item);
        if (rules->required && packed[item] < items->quantity[item])
            fault(audit, MKP_FAULT_REQUIRED, (size_t)item,
                  whole(items->quantity[item] - packed[item]));
        for (int32_t at = 0; packed[item] > 0 && at < rules->needed_count; at++) {
            int32_t needed = rules->needed[at];
            if (packed[needed] < items->quantity[needed])
                fault_with(audit, MKP_FAULT_REQUIRES, (size_t)item,
                           whole(items->quantity[needed] - packed[needed]), (size_t)needed);
        }
    }
}
