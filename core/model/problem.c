/* Sorts and merges the entries of a source. The problem's own arrays double as the sort's memory,
 * because at a million items touching a fresh page costs more than the sorting done in it. */
#include "model/problem.h"

#include "support/sort.h"

#define MAX_SCALED_PROFIT INT64_C(999999999999999)
#define MAX_SCALED_TOTAL (INT64_C(1) << 60)

static int32_t quantity_of(const int32_t *quantities, int32_t entry) {
    return quantities ? quantities[entry] : 1;
}

static int64_t multiplier_scale_for(int64_t largest_profit, int64_t total_profit) {
    int64_t limit = min64(MAX_SCALED_PROFIT / max64(largest_profit, 1),
                          MAX_SCALED_TOTAL / max64(total_profit, 1));
    int64_t scale = 1;
    while (scale * 10 <= limit) scale *= 10;
    return scale;
}

static int32_t list_items(const struct problem_source *source, sort_slot *slots,
                          int32_t *first_copy) {
    int32_t count = 0;
    for (int32_t entry = 0; entry < source->item_count; entry++) {
        if (source->profit[entry] > 0 && source->weight[entry] > 0 &&
            quantity_of(source->copies, entry) > 0)
            slots[count++] = (sort_slot)entry;
        else if (first_copy)
            first_copy[entry] = LEFT_OUT;
    }
    return count;
}

static void merge_items(const struct problem_source *source, struct problem *problem,
                        int32_t *first_copy) {
    sort_slot *slots = (sort_slot *)problem->profit; /* each is read before it is overwritten */
    int32_t count = list_items(source, slots, first_copy);
    sort_by_ratio(slots, (sort_slot *)problem->weight, count, source->profit, source->weight);

    int32_t items = 0, numbered = 0;
    int64_t largest = 0, total = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t ahead = sort_entry(slots[min32(i + PREFETCH_DISTANCE, count - 1)]);
        __builtin_prefetch(&source->profit[ahead]);
        __builtin_prefetch(&source->weight[ahead]);
        if (source->copies) __builtin_prefetch(&source->copies[ahead]);
        if (first_copy) __builtin_prefetch(&first_copy[ahead]);
        int32_t entry = sort_entry(slots[i]), copies = quantity_of(source->copies, entry);
        int64_t profit = source->profit[entry], weight = source->weight[entry];
        if (items == 0 || problem->weight[items - 1] != weight ||
            problem->profit[items - 1] != profit) {
            problem->profit[items] = profit;
            problem->weight[items] = weight;
            problem->first_copy[items++] = numbered;
        }
        if (first_copy) first_copy[entry] = numbered;
        numbered += copies;
        total += profit * copies;
        largest = max64(largest, profit);
    }
    problem->item_count = items;
    problem->copy_count = problem->first_copy[items] = numbered;
    for (int32_t item = 0; item < items; item++)
        problem->copies[item] = problem->first_copy[item + 1] - problem->first_copy[item];
    problem->total_profit = total;
    problem->multiplier_scale = multiplier_scale_for(largest, total);
}

static void merge_knapsacks(const struct problem_source *source, struct problem *problem,
                            sort_slot *slots, int32_t *first_knapsack) {
    int32_t count = 0;
    for (int32_t entry = 0; entry < source->knapsack_entries; entry++) {
        if (quantity_of(source->quantity, entry) > 0)
            slots[count++] = (sort_slot)entry;
        else if (first_knapsack)
            first_knapsack[entry] = LEFT_OUT;
    }
    sort_by_size(slots, (sort_slot *)problem->capacity, count, source->capacity);

    int32_t types = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t entry = sort_entry(slots[i]), copies = quantity_of(source->quantity, entry);
        int64_t capacity = source->capacity[entry];
        if (types == 0 || problem->capacity[types - 1] != capacity) {
            problem->capacity[types] = capacity;
            problem->quantity[types] = 0;
            problem->first_knapsack[types++] = problem->knapsack_count;
        }
        if (first_knapsack) first_knapsack[entry] = problem->knapsack_count;
        problem->quantity[types - 1] += copies;
        problem->knapsack_count += copies;
        problem->total_capacity += capacity * copies;
    }
    problem->type_count = types;
    problem->first_knapsack[types] = problem->knapsack_count;
}

bool problem_build(struct budget *budget, const struct problem_source *source,
                   struct problem *problem, struct problem_origin *origin) {
    int64_t items = source->item_count, quantity = source->knapsack_entries;
    *problem = (struct problem){.profit = BUDGET_RAW(budget, int64_t, items),
                                .weight = BUDGET_RAW(budget, int64_t, items),
                                .copies = BUDGET_RAW(budget, int32_t, items),
                                .first_copy = BUDGET_RAW(budget, int32_t, items + 1),
                                .capacity = BUDGET_RAW(budget, int64_t, quantity),
                                .quantity = BUDGET_RAW(budget, int32_t, quantity),
                                .first_knapsack = BUDGET_RAW(budget, int32_t, quantity + 1)};
    if (!problem->profit || !problem->weight || !problem->copies || !problem->first_copy ||
        !problem->capacity || !problem->quantity || !problem->first_knapsack)
        return false;
    if (origin) {
        origin->first_copy = BUDGET_RAW(budget, int32_t, items);
        origin->first_knapsack = BUDGET_RAW(budget, int32_t, quantity);
        if (!origin->first_copy || !origin->first_knapsack) return false;
    }
    budget_mark mark = budget_take_mark(budget);
    sort_slot *slots = BUDGET_RAW(budget, sort_slot, quantity);
    if (!slots) return false;
    merge_knapsacks(source, problem, slots, origin ? origin->first_knapsack : NULL);
    budget_release(budget, mark);
    merge_items(source, problem, origin ? origin->first_copy : NULL);
    return true;
}
