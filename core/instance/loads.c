#include "instance/loads.h"

#include "instance/entry_rules.h"
#include "instance/load_rules.h"
#include "instance/placement.h"

#include <stdlib.h>
#include <string.h>

/* Never asks for 0 bytes, so NULL always means failure. */
static void *new_array(int64_t count, size_t size) {
    return reallocarray(NULL, (size_t)count + 1, size);
}

void loads_free(struct loads *loads) {
    free(loads->each);
    free(loads->packed);
    free(loads->unpacked);
    free(loads->amounts);
}

static int32_t count_knapsacks(const mkp_instance *instance) {
    int32_t count = instance->knapsacks.total_quantity;
    for (int32_t at = 0; at < min32(instance->ruled_knapsacks, instance->knapsacks.count); at++)
        count += knapsack_copies(instance, at) - instance->knapsacks.quantity[at];
    return count;
}

static void name_knapsacks(const mkp_instance *instance, mkp_load *load) {
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        for (int32_t left = knapsack_copies(instance, knapsack); left > 0; left--)
            *load++ = (mkp_load){.knapsack = (size_t)knapsack};
}

static void drop_spare_loads(const mkp_instance *instance, struct loads *loads) {
    size_t kept = 0;
    for (const mkp_load *load = loads->each; load < loads->each + loads->count; load++)
        if (load->item_count > 0 ||
            !knapsack_rules_of(instance, (int32_t)load->knapsack)->unlimited)
            loads->each[kept++] = *load;
    loads->count = kept;
}

struct scratch {
    int64_t *tally;  /* one for each place */
    uint32_t **next; /* one for each place */
    int32_t *listed; /* one for each item */
};

static void list_items(const struct entries *items, const int32_t *place_of_copy,
                       const struct scratch *scratch, struct loads *loads) {
    memset(scratch->tally, 0, (loads->count + 1) * sizeof *scratch->tally);
    for (int32_t copy = 0; copy < items->total_quantity; copy++)
        scratch->tally[place_of_copy[copy]]++;
    loads->unpacked_count = (size_t)scratch->tally[NO_PLACE];
    scratch->next[NO_PLACE] = loads->unpacked;
    uint32_t *start = loads->packed;
    for (size_t load = 0; load < loads->count; load++) {
        loads->each[load].items = scratch->next[load + 1] = start;
        loads->each[load].item_count = (size_t)scratch->tally[load + 1];
        start += scratch->tally[load + 1];
    }
    for (int32_t item = 0; item < items->count; item++)
        for (int32_t copy = 0; copy < items->quantity[item]; copy++)
            *scratch->next[*place_of_copy++]++ = (uint32_t)item;
}

static struct decimal_sum sum_over(const struct series *series, const mkp_load *load) {
    struct decimal_sum sum = {0};
    for (size_t i = 0; i < load->item_count; i++) {
        __builtin_prefetch(&series->digits[load->items[i]]);
        __builtin_prefetch(&series->exponents[load->items[i]]);
    }
    for (size_t i = 0; i < load->item_count; i++)
        decimal_add(&sum, series_at(series, (int32_t)load->items[i]));
    return sum;
}

/* False if the knapsack may not take one of its items. */
static bool sum_offers(const mkp_instance *instance, const mkp_load *load,
                       struct decimal_sum *profit, struct decimal_sum *weight) {
    if (instance->ruled_items == 0) {
        *profit = sum_over(&instance->profit, load);
        *weight = sum_over(&instance->weight, load);
        return true;
    }
    *profit = *weight = (struct decimal_sum){0};
    for (size_t i = 0; i < load->item_count; i++) {
        struct offer offer;
        if (!item_offer(instance, (int32_t)load->items[i], (int32_t)load->knapsack, &offer))
            return false;
        decimal_add(profit, offer.profit);
        decimal_add(weight, offer.weight);
    }
    return true;
}

/* The final check, which also totals each load. It reads only the instance and the lists. */
static bool weigh_loads(const mkp_instance *instance, struct loads *loads) {
    for (mkp_load *load = loads->each; load < loads->each + loads->count; load++) {
        mkp_number capacity = series_at(&instance->capacity, (int32_t)load->knapsack);
        struct decimal_sum profit, weight;
        if (!sum_offers(instance, load, &profit, &weight) ||
            decimal_sum_compare(&weight, capacity) > 0)
            return false;
        load->weight = decimal_sum_round(&weight, -MAX_PLACES, ROUND_UP);
        if (decimal_compare(load->weight, capacity) > 0) load->weight = capacity;
        load->profit = decimal_sum_round(&profit, -MAX_PLACES, ROUND_DOWN);
        decimal_add_sum(&loads->profit, &profit);
    }
    return true;
}

static bool each_copy_listed_once(const struct entries *items, const struct loads *loads,
                                  int32_t *listed) {
    size_t bytes = (size_t)items->count * sizeof *listed;
    memset(listed, 0, bytes);
    for (const mkp_load *load = loads->each; load < loads->each + loads->count; load++)
        for (size_t i = 0; i < load->item_count; i++) listed[load->items[i]]++;
    for (size_t i = 0; i < loads->unpacked_count; i++) listed[loads->unpacked[i]]++;
    return bytes == 0 || memcmp(listed, items->quantity, bytes) == 0;
}

mkp_error loads_build(const mkp_instance *instance, const int32_t *place_of_copy,
                      struct loads *loads) {
    const struct entries *items = &instance->items;
    int32_t count = count_knapsacks(instance);
    *loads = (struct loads){.count = (size_t)count,
                            .each = new_array(count, sizeof(mkp_load)),
                            .packed = new_array(items->total_quantity, sizeof(uint32_t)),
                            .unpacked = new_array(items->total_quantity, sizeof(uint32_t))};
    struct scratch scratch = {.tally = new_array(count + 1, sizeof(int64_t)),
                              .next = new_array(count + 1, sizeof(uint32_t *)),
                              .listed = new_array(items->count, sizeof(int32_t))};

    mkp_error error = MKP_ERROR_MEMORY;
    if (loads->each && loads->packed && loads->unpacked && scratch.tally && scratch.next &&
        scratch.listed) {
        name_knapsacks(instance, loads->each);
        list_items(items, place_of_copy, &scratch, loads);
        if (instance->ruled_knapsacks > 0) drop_spare_loads(instance, loads);
        bool sound =
            weigh_loads(instance, loads) && each_copy_listed_once(items, loads, scratch.listed);
        error = sound ? MKP_OK : MKP_ERROR_INTERNAL;
    }
    if (!error && (instance->ruled_items > 0 || instance->ruled_knapsacks > 0))
        error =
            load_rules_check(instance, loads->each, loads->count, &loads->amounts, &loads->cost);
    free(scratch.tally);
    free(scratch.next);
    free(scratch.listed);
    return error;
}
