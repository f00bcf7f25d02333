#include "search/reduce.h"

enum { WORK_PER_KNAPSACK = 200000, WORK_PER_ITEM = 50 };

struct knapsack_effort reduce_effort(const struct scope *scope) {
    return (struct knapsack_effort){0, WORK_PER_KNAPSACK +
                                           WORK_PER_ITEM * (int64_t)scope->problem->item_count};
}

void reduce_rooms(struct budget *budget, struct scope *scope) {
    const struct problem *problem = scope->problem;
    budget_mark mark = budget_take_mark(budget);
    struct knapsack_items items = {problem->item_count, problem->weight, problem->weight,
                                   scope->most};
    struct knapsack_answer *fills = BUDGET_RAW(budget, struct knapsack_answer, scope->group_count);
    if (fills && knapsack_solve_each(budget, &items, scope->group_room, scope->group_count,
                                     reduce_effort(scope), fills)) {
        for (int32_t group = 0; group < scope->group_count; group++)
            for (int32_t at = scope->group_start[group]; at < scope->group_start[group + 1]; at++)
                scope->room[sort_entry(scope->bins[at])] =
                    min64(fills[group].upper, scope->group_room[group]);
        scope_regroup(scope);
    }
    budget_release(budget, mark);
}

void reduce_by_margins(const struct master *master, struct scope *scope, int64_t target) {
    fine gap = master->bound - fine_of(target);
    for (int32_t item = 0; gap >= 0 && item < scope->problem->item_count; item++) {
        fine margin = master->margins[item];
        if (margin > 0 && margin * scope->most[item] > gap)
            scope->least[item] =
                max32(scope->least[item], scope->most[item] - (int32_t)(gap / margin));
    }
}

/* Leaves out as much weight as the profit to spare allows: a knapsack with the roles swapped. */
int64_t reduce_most_waste(struct budget *budget, const struct scope *scope, int64_t target) {
    const struct problem *problem = scope->problem;
    budget_mark mark = budget_take_mark(budget);
    int32_t *open = BUDGET_RAW(budget, int32_t, problem->item_count);
    int64_t spare = scope->earned - target, weight = 0, waste = scope->total_room;
    for (int32_t item = 0; open && item < problem->item_count; item++) {
        open[item] = scope->most[item] - scope->least[item];
        spare += scope->most[item] * problem->profit[item];
        weight += scope->most[item] * problem->weight[item];
    }
    struct knapsack_items items = {problem->item_count, problem->weight, problem->profit, open};
    struct knapsack_answer answer;
    if (open && spare >= 0 && knapsack_solve(budget, &items, spare, reduce_effort(scope), &answer))
        waste -= max64(0, weight - answer.upper);
    budget_release(budget, mark);
    return waste;
}
