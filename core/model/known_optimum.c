#include "model/known_optimum.h"

#include <stdlib.h>

int32_t known_copies(const struct problem *problem, const int32_t *known, int32_t item) {
    int32_t copies = 0;
    for (int32_t copy = problem->first_copy[item]; copy < problem->first_copy[item + 1]; copy++)
        copies += known[copy] != UNPACKED;
    return copies;
}

int64_t known_profit(const struct residual *residual, const int32_t *known) {
    const struct problem *problem = residual->problem;
    int64_t profit = residual->earned;
    for (int32_t item = 0; item < problem->item_count; item++)
        profit += known_copies(problem, known, item) * problem->profit[item];
    return profit;
}

static bool fits(const struct residual *residual, const int32_t *known) {
    const struct problem *problem = residual->problem;
    int64_t *load = calloc((size_t)problem->knapsack_count + 1, sizeof *load);
    bool overflows = false;
    for (int32_t item = 0, copy = 0; load && item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++)
            if (known[copy] != UNPACKED)
                overflows |=
                    (load[known[copy]] += problem->weight[item]) > residual->room[known[copy]];
    free(load);
    return !overflows;
}

bool known_inside(const struct residual *residual, const int32_t *known) {
    int32_t count = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t copies = known_copies(residual->problem, known, item);
        if (copies < residual->least[item] || copies > residual->most[item]) return false;
        count += copies;
    }
    return residual_allows_count(residual, count) && fits(residual, known);
}

void known_expect(const struct residual *residual, const int32_t *known, int64_t target, bool open,
                  const char *step) {
    if (known && known_profit(residual, known) >= target &&
        !(open && known_inside(residual, known)))
        invariant_broken("the known optimum is kept", step);
}

const int32_t *known_after_placing(struct budget *budget, const struct residual *residual,
                                   const int32_t *known, int32_t item, int32_t group) {
    const struct problem *problem = residual->problem;
    int32_t placed = problem->first_copy[item], end = problem->first_copy[item + 1];
    while (placed < end && (known[placed] == UNPACKED ||
                            residual->room[known[placed]] != residual->group_room[group]))
        placed++;
    int32_t *after = placed < end ? BUDGET_RAW(budget, int32_t, problem->copy_count) : NULL;
    if (!after) return NULL;
    int32_t from = known[placed], to = residual_group_knapsack(residual, group);
    for (int32_t copy = 0; copy < problem->copy_count; copy++)
        after[copy] = known[copy] == from ? to : known[copy] == to ? from : known[copy];
    after[placed] = UNPACKED;
    return after;
}
