#include "model/subproblem.h"

struct cutting {
    int64_t *profit, *weight, *room;
    int32_t *copies, *quantity; /* the latter is 1 for an opened knapsack */
    int32_t count;
};

static void list_entries(const struct problem *whole, const int32_t *packing, const bool *freed,
                         struct cutting *cutting, struct subproblem *subproblem) {
    problem_capacities(whole, cutting->room);
    for (int32_t item = 0, copy = 0; item < whole->item_count; item++)
        for (; copy < whole->first_copy[item + 1]; copy++) {
            if (freed[copy]) {
                INVARIANT(packing[copy] == UNPACKED || cutting->quantity[packing[copy]]);
                cutting->profit[cutting->count] = whole->profit[item];
                cutting->weight[cutting->count] = whole->weight[item];
                cutting->copies[cutting->count++] = copy;
            } else if (packing[copy] != UNPACKED) {
                cutting->room[packing[copy]] -= whole->weight[item];
                subproblem->fixed_profit += whole->profit[item];
            }
        }
}

bool subproblem_cut(struct budget *budget, const struct problem *whole, const int32_t *packing,
                    const bool *freed, const bool *opened, struct subproblem *subproblem) {
    int32_t count = 0, knapsacks = whole->knapsack_count;
    for (int32_t copy = 0; copy < whole->copy_count; copy++) count += freed[copy];
    struct cutting cutting = {
        BUDGET_RAW(budget, int64_t, count),     BUDGET_RAW(budget, int64_t, count),
        BUDGET_RAW(budget, int64_t, knapsacks), BUDGET_RAW(budget, int32_t, count),
        BUDGET_RAW(budget, int32_t, knapsacks), 0};
    *subproblem = (struct subproblem){.packing = BUDGET_RAW(budget, int32_t, count),
                                      .copy_in_whole = BUDGET_RAW(budget, int32_t, count),
                                      .knapsack_in_whole = BUDGET_RAW(budget, int32_t, knapsacks)};
    if (!cutting.profit || !cutting.weight || !cutting.room || !cutting.copies ||
        !cutting.quantity || !subproblem->packing || !subproblem->copy_in_whole ||
        !subproblem->knapsack_in_whole)
        return false;

    for (int32_t knapsack = 0; knapsack < knapsacks; knapsack++)
        cutting.quantity[knapsack] = opened[knapsack];
    list_entries(whole, packing, freed, &cutting, subproblem);

    struct problem_source source = {count,     cutting.profit, cutting.weight,  NULL,
                                    knapsacks, cutting.room,   cutting.quantity};
    struct problem_origin origin;
    if (!problem_build(budget, &source, &subproblem->problem, &origin)) return false;
    for (int32_t entry = 0; entry < cutting.count; entry++) {
        int32_t knapsack = packing[cutting.copies[entry]];
        subproblem->copy_in_whole[origin.first_copy[entry]] = cutting.copies[entry];
        subproblem->packing[origin.first_copy[entry]] =
            knapsack == UNPACKED ? knapsack : origin.first_knapsack[knapsack];
    }
    for (int32_t knapsack = 0; knapsack < knapsacks; knapsack++)
        if (opened[knapsack])
            subproblem->knapsack_in_whole[origin.first_knapsack[knapsack]] = knapsack;
    budget_spend(budget, 4 * ((int64_t)whole->copy_count + knapsacks) + 50 * (int64_t)count);
    return true;
}

void subproblem_paste(const struct subproblem *subproblem, const int32_t *packing, int32_t *whole) {
    for (int32_t copy = 0; copy < subproblem->problem.copy_count; copy++)
        whole[subproblem->copy_in_whole[copy]] =
            packing[copy] == UNPACKED ? UNPACKED : subproblem->knapsack_in_whole[packing[copy]];
}
