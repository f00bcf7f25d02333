#include "instance/load_rules.h"

#include "instance/entry_rules.h"

#include <stdlib.h>

struct scratch {
    uint32_t *numbers; /* of classes or resources, with room for those of any one load */
    struct decimal_sum sums[MKP_MAX_RESOURCES];
    int32_t packed[]; /* copies of each item */
};

static int by_number(const void *first, const void *second) {
    uint32_t left = *(const uint32_t *)first, right = *(const uint32_t *)second;
    return (left > right) - (left < right);
}

/* Sorts the numbers and drops repeats. */
static size_t distinct(uint32_t *numbers, size_t count) {
    size_t kept = 0;
    qsort(numbers, count, sizeof *numbers, by_number);
    for (size_t at = 0; at < count; at++)
        if (kept == 0 || numbers[kept - 1] != numbers[at]) numbers[kept++] = numbers[at];
    return kept;
}

static size_t count_classes(const mkp_instance *instance, const mkp_load *load, uint32_t *numbers) {
    size_t count = 0;
    for (size_t at = 0; at < load->item_count; at++) {
        const struct item_rules *rules = item_rules_of(instance, (int32_t)load->items[at]);
        if (rules->has_class) numbers[count++] = rules->class_number;
    }
    return distinct(numbers, count);
}

static bool sum_uses(const mkp_instance *instance, mkp_load *load, struct scratch *scratch,
                     mkp_amount *amounts) {
    const struct knapsack_rules *host = knapsack_rules_of(instance, (int32_t)load->knapsack);
    size_t count = 0;
    for (size_t at = 0; at < load->item_count; at++) {
        const struct item_rules *rules = item_rules_of(instance, (int32_t)load->items[at]);
        for (const mkp_amount *use = rules->uses; use && use < rules->uses + rules->use_count;
             use++) {
            struct decimal_sum *sum = &scratch->sums[use->resource];
            if (sum->whole == 0 && sum->limb_count == 0)
                scratch->numbers[count++] = (uint32_t)use->resource;
            decimal_add(sum, use->amount);
        }
    }
    load->uses = amounts;
    load->use_count = distinct(scratch->numbers, count);
    for (size_t at = 0; at < load->use_count; at++) {
        size_t resource = scratch->numbers[at];
        const mkp_number *limit = knapsack_limit(host, resource);
        if (limit && decimal_sum_compare(&scratch->sums[resource], *limit) > 0) return false;
        mkp_number total = decimal_sum_round(&scratch->sums[resource], -MAX_PLACES, ROUND_UP);
        amounts[at] =
            (mkp_amount){resource, limit && decimal_compare(total, *limit) > 0 ? *limit : total};
        scratch->sums[resource] = (struct decimal_sum){0};
    }
    return true;
}

static bool check_load(const mkp_instance *instance, mkp_load *load, struct scratch *scratch,
                       mkp_amount *amounts) {
    const struct knapsack_rules *host = knapsack_rules_of(instance, (int32_t)load->knapsack);
    for (size_t at = 0; at < load->item_count; at++) scratch->packed[load->items[at]]++;
    load->class_count = count_classes(instance, load, scratch->numbers);
    return !(host->has_max_items && (int64_t)load->item_count > host->max_items) &&
           !(host->has_max_classes && (int64_t)load->class_count > host->max_classes) &&
           sum_uses(instance, load, scratch, amounts);
}

static bool holds_what_is_called_for(const mkp_instance *instance, const int32_t *packed) {
    const int32_t *quantity = instance->items.quantity;
    for (int32_t item = 0; item < instance->items.count; item++) {
        const struct item_rules *rules = item_rules_of(instance, item);
        if (rules->required && packed[item] < quantity[item]) return false;
        for (int32_t at = 0; packed[item] > 0 && at < rules->needed_count; at++)
            if (packed[rules->needed[at]] < quantity[rules->needed[at]]) return false;
    }
    return true;
}

static size_t most_amounts(const mkp_instance *instance, const mkp_load *loads, size_t count) {
    size_t total = 0;
    for (const mkp_load *load = loads; load < loads + count; load++) {
        int64_t uses = 0;
        for (size_t at = 0; at < load->item_count; at++)
            uses += item_rules_of(instance, (int32_t)load->items[at])->use_count;
        total += (size_t)min64(uses, MKP_MAX_RESOURCES);
    }
    return total;
}

mkp_error load_rules_check(const mkp_instance *instance, mkp_load *loads, size_t count,
                           mkp_amount **amounts, struct decimal_sum *cost) {
    struct scratch *scratch =
        calloc(1, sizeof *scratch + (size_t)instance->items.count * sizeof(int32_t));
    uint32_t *numbers = reallocarray(
        NULL, (size_t)instance->items.total_quantity + MKP_MAX_RESOURCES, sizeof *numbers);
    mkp_amount *next = *amounts =
        reallocarray(NULL, most_amounts(instance, loads, count) + 1, sizeof **amounts);
    mkp_error error = scratch && numbers && next ? MKP_OK : MKP_ERROR_MEMORY;
    if (!error) scratch->numbers = numbers;
    for (mkp_load *load = loads; !error && load < loads + count; load++) {
        if (load->item_count == 0) continue;
        if (!check_load(instance, load, scratch, next)) error = MKP_ERROR_INTERNAL;
        next += load->use_count;
        decimal_add(cost, knapsack_rules_of(instance, (int32_t)load->knapsack)->cost);
    }
    if (!error && !holds_what_is_called_for(instance, scratch->packed)) error = MKP_ERROR_INTERNAL;
    free(scratch);
    free(numbers);
    return error;
}
