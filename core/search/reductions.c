#include "search/reductions.h"

struct knapsack_effort reduce_effort(const struct residual *residual) {
    return (struct knapsack_effort){0, tuning.reduction_work +
                                           tuning.reduction_work_per_item *
                                               (int64_t)residual->problem->item_count};
}

void reduce_rooms(struct budget *budget, struct residual *residual) {
    if (!tuning.use_room_reduction) return;
    enum technique outer = budget_enter(budget, TECHNIQUE_FIXING);
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(budget);
    struct knapsack_items items = {problem->item_count, problem->weight, problem->weight,
                                   residual->most};
    struct knapsack_answer *fills =
        BUDGET_RAW(budget, struct knapsack_answer, residual->group_count);
    if (fills && knapsack_solve_each(budget, &items, residual->group_room, residual->group_count,
                                     reduce_effort(residual), fills)) {
        for (int32_t group = 0; group < residual->group_count; group++)
            for (int32_t at = residual->group_start[group]; at < residual->group_start[group + 1];
                 at++)
                residual->room[sort_entry(residual->knapsacks[at])] =
                    min64(fills[group].upper, residual->group_room[group]);
        residual_regroup(residual);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}

void reduce_by_reduced_profits(const struct master *master, struct residual *residual,
                               int64_t target) {
    INVARIANT(!master->pricing.combined);
    fine gap = master->bound - fine_of(target);
    if (gap < 0 || !tuning.use_reduced_profit_fixing) return;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        fine reduced_profit = master->reduced_profits[item];
        if (reduced_profit <= 0 || reduced_profit * residual->most[item] <= gap) continue;
        int32_t least =
            max32(residual->least[item], residual->most[item] - (int32_t)(gap / reduced_profit));
        COUNT(master->budget, reduced_profit_fixings, least - residual->least[item]);
        residual->least[item] = least;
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
