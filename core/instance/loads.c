#include "instance/loads.h"

#include "instance/refit.h"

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
}

/* Names each load's knapsack, and gives each knapsack its load's place. */
static void number_places(const struct scaling *scaling, struct loads *loads,
                          int32_t *place_of_knapsack) {
    int32_t load = 0;
    place_of_knapsack[UNPACKED] = NO_PLACE;
    for (int32_t knapsack = 0; knapsack < scaling->source.knapsack_entries; knapsack++)
        for (int32_t copy = 0; copy < scaling->source.quantity[knapsack]; copy++) {
            loads->each[load] = (mkp_load){.knapsack = (size_t)knapsack};
            place_of_knapsack[scaling->origin.first_knapsack[knapsack] + copy] = ++load;
        }
}

struct placement {
    int32_t *place_of_knapsack; /* from index UNPACKED */
    int32_t *place_of_copy;     /* every copy of every item, in input order */
    int64_t *tally;             /* one for each place */
    uint32_t **next;            /* one for each place */
};

/* False when out of memory. */
static bool place_copies(const struct scaling *scaling, const int32_t *packing,
                         const struct placement *placement) {
    bool exact = scaling->weight_grid.exact;
    int32_t host = exact && scaling->problem.knapsack_count > 0 ? 1 : NO_PLACE;
    int32_t *place = placement->place_of_copy;
    for (int32_t item = 0; item < scaling->source.item_count; item++) {
        int32_t first = scaling->origin.first_copy[item];
        for (int32_t copy = 0; copy < scaling->source.copies[item]; copy++)
            if (first != LEFT_OUT)
                *place++ = placement->place_of_knapsack[packing[first + copy]];
            else
                *place++ = scaling_weightless(scaling, item) ? host : NO_PLACE;
    }
    return exact || refit(scaling, placement->place_of_copy);
}

static void list_items(const struct entries *items, const struct placement *placement,
                       struct loads *loads) {
    memset(placement->tally, 0, (loads->count + 1) * sizeof *placement->tally);
    for (int32_t copy = 0; copy < items->total_quantity; copy++)
        placement->tally[placement->place_of_copy[copy]]++;
    loads->unpacked_count = (size_t)placement->tally[NO_PLACE];
    placement->next[NO_PLACE] = loads->unpacked;
    uint32_t *start = loads->packed;
    for (size_t load = 0; load < loads->count; load++) {
        loads->each[load].items = placement->next[load + 1] = start;
        loads->each[load].item_count = (size_t)placement->tally[load + 1];
        start += placement->tally[load + 1];
    }
    const int32_t *place = placement->place_of_copy;
    for (int32_t item = 0; item < items->count; item++)
        for (int32_t copy = 0; copy < items->quantity[item]; copy++)
            *placement->next[*place++]++ = (uint32_t)item;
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

/* The final check, which also totals each load. It reads only the instance and the lists. */
static bool weigh_loads(const struct scaling *scaling, struct loads *loads) {
    const mkp_instance *instance = scaling->instance;
    for (mkp_load *load = loads->each; load < loads->each + loads->count; load++) {
        mkp_number capacity = series_at(&instance->capacity, (int32_t)load->knapsack);
        struct decimal_sum weight = sum_over(&instance->weight, load);
        if (decimal_sum_compare(&weight, capacity) > 0) return false;
        load->weight = decimal_sum_round(&weight, grid_kept(scaling->weight_grid), ROUND_UP);
        if (decimal_compare(load->weight, capacity) > 0) load->weight = capacity;

        struct decimal_sum profit = sum_over(&instance->profit, load);
        load->profit = decimal_sum_round(&profit, grid_kept(scaling->profit_grid), ROUND_DOWN);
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

static mkp_error fill_loads(const struct scaling *scaling, const int32_t *packing,
                            const struct placement *placement, struct loads *loads) {
    const struct entries *items = &scaling->instance->items;
    number_places(scaling, loads, placement->place_of_knapsack);
    if (!place_copies(scaling, packing, placement)) return MKP_ERROR_MEMORY;
    list_items(items, placement, loads);
    bool sound = weigh_loads(scaling, loads) &&
                 each_copy_listed_once(items, loads, placement->place_of_copy);
    return sound ? MKP_OK : MKP_ERROR_INTERNAL;
}

mkp_error loads_build(const struct scaling *scaling, const int32_t *packing, struct loads *loads) {
    const struct entries *items = &scaling->instance->items;
    int32_t count = scaling->problem.knapsack_count;
    *loads = (struct loads){.count = (size_t)count,
                            .each = new_array(count, sizeof(mkp_load)),
                            .packed = new_array(items->total_quantity, sizeof(uint32_t)),
                            .unpacked = new_array(items->total_quantity, sizeof(uint32_t))};
    int32_t *knapsacks = new_array(count + 1, sizeof(int32_t));
    struct placement placement = {
        .place_of_copy = new_array(max32(items->total_quantity, items->count), sizeof(int32_t)),
        .tally = new_array(count + 1, sizeof(int64_t)),
        .next = new_array(count + 1, sizeof(uint32_t *))};

    mkp_error error = MKP_ERROR_MEMORY;
    if (loads->each && loads->packed && loads->unpacked && knapsacks && placement.place_of_copy &&
        placement.tally && placement.next) {
        placement.place_of_knapsack = knapsacks - UNPACKED;
        error = fill_loads(scaling, packing, &placement, loads);
    }
    free(knapsacks);
    free(placement.place_of_copy);
    free(placement.tally);
    free(placement.next);
    return error;
}
