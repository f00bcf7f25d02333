#include "packing/select.h"

#include "knapsack/knapsack.h"
#include "packing/anneal.h"
#include "packing/greedy.h"
#include "packing/split.h"

#include <string.h>

enum { BASE_WORK = 2000000, WORK_PER_ITEM = 200 };

/* Empties the bin that was filled last, and so had least choice, and fills it from all items. */
static void refill_last_bin(struct run *run, const struct scope *start, struct scope *scope) {
    const struct problem *problem = scope->problem;
    int32_t bin = sort_entry(start->bins[scope_open_bins(start) - 1]);
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t *pieces = &scope->packing[problem->first_piece[item]];
        while (scope->placed[item] > start->placed[item] &&
               pieces[scope->placed[item] - 1] == bin) {
            pieces[--scope->placed[item]] = UNPACKED;
            scope->most[item]++;
            scope->earned -= problem->profit[item];
            scope->room[bin] += problem->weight[item];
        }
    }
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   scope->most};
    struct knapsack_effort effort = {0, BASE_WORK + WORK_PER_ITEM * (int64_t)items.count};
    struct knapsack_answer answer;
    if (!knapsack_solve(run->budget, &items, scope->room[bin], effort, &answer)) return;
    for (int32_t at = 0; at < answer.pick_count; at++)
        scope_place(scope, answer.picks[at].item, answer.picks[at].copies, bin);
}

bool select_pack(struct run *run, const struct scope *start, const struct choice *choice,
                 uint64_t style, int64_t work_limit, int32_t *packing) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct scope scope;
    if (start->group_count > 0 && scope_clone(budget, start, &scope)) {
        split_choice(budget, &scope, choice, style);
        if (scope.earned < choice->profit && work_limit > 0)
            anneal_choice(budget, start, choice, &scope, work_limit);
        if (scope.earned < choice->profit && !budget_stopped(budget))
            refill_last_bin(run, start, &scope);
        if (scope.earned < run->upper_bound)
            greedy_finish(run, &scope);
        else
            run_offer_packing(run, scope.packing);
        if (packing)
            memcpy(packing, scope.packing, (size_t)start->problem->piece_count * sizeof *packing);
    }
    budget_release(budget, mark);
    return run->lower_bound >= choice->profit;
}

void select_best(struct run *run, const struct scope *scope, int64_t target, int64_t ceiling,
                 int64_t work_limit) {
    budget_mark mark = budget_take_mark(run->budget);
    struct choice choice;
    if (choice_with_fillers(run->budget, scope, target, &choice) ||
        (choice_with_margin(run->budget, scope, 0, &choice) && choice.profit <= ceiling))
        select_pack(run, scope, &choice, 0, work_limit, NULL);
    budget_release(run->budget, mark);
}
