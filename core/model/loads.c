#include "model/loads.h"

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

/* Names each load's knapsack. Places are numbered: 0 for left out, then the loads from 1. */
static void number_places(const struct scaling *scaling, struct loads *loads,
                          int32_t *place_of_bin) {
    int32_t load = 0;
    place_of_bin[UNPACKED] = 0;
    for (int32_t knapsack = 0; knapsack < scaling->source.knapsack_count; knapsack++)
        for (int32_t copy = 0; copy < scaling->source.knapsacks[knapsack]; copy++) {
            loads->each[load] = (mkp_load){.knapsack = (size_t)knapsack};
            place_of_bin[scaling->origin.first_bin[knapsack] + copy] = ++load;
        }
}

/* Items that only rounding made weightless are likeliest to fit where most room is left. */
static int32_t roomiest_bin(const struct problem *problem, const int32_t *packing, int64_t *room) {
    for (int32_t size = 0; size < problem->size_count; size++)
        for (int32_t bin = problem->first_bin[size]; bin < problem->first_bin[size + 1]; bin++)
            room[bin] = problem->capacity[size];
    for (int32_t item = 0, piece = 0; item < problem->item_count; item++)
        for (; piece < problem->first_piece[item + 1]; piece++)
            if (packing[piece] != UNPACKED) room[packing[piece]] -= problem->weight[item];
    int32_t best = UNPACKED;
    for (int32_t bin = 0; bin < problem->bin_count; bin++)
        if (best == UNPACKED || room[bin] > room[best]) best = bin;
    return best;
}

struct placement {
    int32_t *place_of_bin;  /* from index UNPACKED */
    int32_t *place_of_copy; /* every copy of every item, in input order */
    int64_t *tally;         /* one for each place */
    uint32_t **next;        /* one for each place */
};

static void place_copies(const struct scaling *scaling, const int32_t *packing,
                         const struct placement *placement) {
    const struct problem *problem = &scaling->problem;
    int32_t host = problem->bin_count > 0;
    if (!scaling->weight_grid.exact)
        host = placement->place_of_bin[roomiest_bin(problem, packing, placement->tally)];
    memset(placement->tally, 0, ((size_t)problem->bin_count + 1) * sizeof *placement->tally);

    int32_t *place = placement->place_of_copy;
    for (int32_t item = 0; item < scaling->source.item_count; item++) {
        int32_t first = scaling->origin.first_piece[item];
        for (int32_t copy = 0; copy < scaling->source.copies[item]; copy++, place++) {
            if (first != LEFT_OUT)
                *place = placement->place_of_bin[packing[first + copy]];
            else
                *place = scaling_weightless(scaling, item) ? host : 0;
            placement->tally[*place]++;
        }
    }
}

static void list_items(const struct problem_source *source, const struct placement *placement,
                       struct loads *loads) {
    loads->unpacked_count = (size_t)placement->tally[0];
    placement->next[0] = loads->unpacked;
    uint32_t *start = loads->packed;
    for (size_t load = 0; load < loads->count; load++) {
        loads->each[load].items = placement->next[load + 1] = start;
        loads->each[load].item_count = (size_t)placement->tally[load + 1];
        start += placement->tally[load + 1];
    }
    const int32_t *place = placement->place_of_copy;
    for (int32_t item = 0; item < source->item_count; item++)
        for (int32_t copy = 0; copy < source->copies[item]; copy++)
            *placement->next[*place++]++ = (uint32_t)item;
}

static int by_number(const void *left, const void *right) {
    uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

static int by_falling_profit(const void *left, const void *right, void *profits) {
    const int64_t *profit = *(const int64_t **)profits;
    int64_t first = profit[*(const uint32_t *)left], second = profit[*(const uint32_t *)right];
    return first != second ? (first < second) - (first > second) : by_number(left, right);
}

static struct decimal_sum sum_over(const struct series *series, const mkp_load *load) {
    struct decimal_sum sum = {0};
    for (size_t i = 0; i < load->item_count; i++)
        decimal_add(&sum, series_at(series, (int32_t)load->items[i]));
    return sum;
}

/* Refills an overfull load from its own items, the most profitable first. */
static void shed_items(const struct scaling *scaling, struct loads *loads, mkp_load *load) {
    const mkp_instance *instance = scaling->instance;
    mkp_number capacity = series_at(&instance->capacity, (int32_t)load->knapsack);
    struct decimal_sum weight = sum_over(&instance->weight, load);
    if (decimal_sum_compare(&weight, capacity) <= 0) return;

    uint32_t *items = loads->packed + (load->items - loads->packed);
    const int64_t *profit = scaling->source.profit;
    qsort_r(items, load->item_count, sizeof *items, by_falling_profit, &profit);
    weight = (struct decimal_sum){0};
    size_t kept = 0;
    for (size_t i = 0; i < load->item_count; i++) {
        mkp_number item_weight = series_at(&instance->weight, (int32_t)items[i]);
        decimal_add(&weight, item_weight);
        if (decimal_sum_compare(&weight, capacity) <= 0) {
            items[kept++] = items[i];
        } else {
            decimal_subtract(&weight, item_weight);
            loads->unpacked[loads->unpacked_count++] = items[i];
        }
    }
    load->item_count = kept;
    qsort(items, kept, sizeof *items, by_number);
}

static void shed_overweight(const struct scaling *scaling, struct loads *loads) {
    size_t unpacked_before = loads->unpacked_count;
    for (size_t load = 0; load < loads->count; load++)
        shed_items(scaling, loads, &loads->each[load]);
    if (loads->unpacked_count > unpacked_before)
        qsort(loads->unpacked, loads->unpacked_count, sizeof *loads->unpacked, by_number);
}

/* The final check, which also totals each load. It reads only the instance and the finished lists.
 */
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

mkp_error loads_build(const struct scaling *scaling, const int32_t *packing, struct loads *loads) {
    const struct entries *items = &scaling->instance->items;
    int32_t count = scaling->problem.bin_count;
    *loads = (struct loads){.count = (size_t)count,
                            .each = new_array(count, sizeof(mkp_load)),
                            .packed = new_array(items->total_quantity, sizeof(uint32_t)),
                            .unpacked = new_array(items->total_quantity, sizeof(uint32_t))};
    int32_t *bins = new_array(count + 1, sizeof(int32_t));
    struct placement placement = {
        .place_of_copy = new_array(max32(items->total_quantity, items->count), sizeof(int32_t)),
        .tally = new_array(count + 1, sizeof(int64_t)),
        .next = new_array(count + 1, sizeof(uint32_t *))};

    mkp_error error = MKP_ERROR_MEMORY;
    if (loads->each && loads->packed && loads->unpacked && bins && placement.place_of_copy &&
        placement.tally && placement.next) {
        placement.place_of_bin = bins - UNPACKED;
        number_places(scaling, loads, placement.place_of_bin);
        place_copies(scaling, packing, &placement);
        list_items(&scaling->source, &placement, loads);
        if (!scaling->weight_grid.exact) shed_overweight(scaling, loads);
        bool sound = weigh_loads(scaling, loads) &&
                     each_copy_listed_once(items, loads, placement.place_of_copy);
        error = sound ? MKP_OK : MKP_ERROR_INTERNAL;
    }
    free(bins);
    free(placement.place_of_copy);
    free(placement.tally);
    free(placement.next);
    return error;
}
