#include "search/reductions.h"

void reduce_by_reduced_profits(const struct master *master, struct residual *residual,
                               int64_t target) {
    INVARIANT(!master->pricing.combined);
    fine gap = master->bound - fine_of(target);
    if (gap < 0 || !tuning.use_reduced_profit_fixing) return;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        fine reduced_profit = master->reduced_profits[item];
        int32_t open = residual->most[item] - residual->least[item];
        int32_t fixed = open - copies_affordable(gap, reduced_profit, open);
        COUNT(master->budget, reduced_profit_fixings, fixed);
        if (reduced_profit > 0)
            residual->least[item] += fixed;
        else
            residual->most[item] -= fixed;
    }
}

/* Leaves out as much weight as the profit to spare allows: a knapsack with the roles swapped. */
int64_t reduce_most_waste(struct budget *budget, const struct residual *residual, int64_t target) {
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(budget);
    int32_t *open = BUDGET_RAW(budget, int32_t, problem->item_count);
    int64_t spare = residual->earned - target, weight = 0, waste = residual->total_room;
    for (int32_t item = 0; open && item < problem->item_count; item++) {
        open[item] = residual->most[item] - residual->least[item];
        spare += residual->most[item] * problem->profit[item];
        weight += residual->most[item] * problem->weight[item];
    }
    struct knapsack_items items = {problem->item_count, problem->weight, problem->profit, open};
    struct knapsack_answer answer;
    if (open && spare >= 0 &&
        knapsack_solve(budget, &items, spare, reduce_effort(residual), &answer))
        waste -= max64(0, weight - answer.upper);
    budget_release(budget, mark);
    return waste;
}
