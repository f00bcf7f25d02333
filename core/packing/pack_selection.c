#include "packing/pack_selection.h"

#include "knapsack/knapsack.h"
#include "packing/exact_fills.h"
#include "packing/greedy.h"
#include "packing/large_split.h"
#include "packing/split.h"

#include <string.h>

/* Empties the knapsack that was filled last, and so had least selection, and fills it from all
 * items. */
static void refill_last_knapsack(struct run *run, const struct residual *start,
                                 struct residual *residual) {
    const struct problem *problem = residual->problem;
    int32_t knapsack = sort_entry(start->knapsacks[residual_open_knapsacks(start) - 1]);
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t *copies = &residual->packing[problem->first_copy[item]];
        while (residual->placed[item] > start->placed[item] &&
               copies[residual->placed[item] - 1] == knapsack) {
            copies[--residual->placed[item]] = UNPACKED;
            residual->most[item]++;
            residual->earned -= problem->profit[item];
            residual->room[knapsack] += problem->weight[item];
        }
    }
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   residual->most};
    struct knapsack_effort effort = {0, tuning.refill_work +
                                            tuning.refill_work_per_item * (int64_t)items.count};
    struct knapsack_answer answer;
    if (!knapsack_solve(run->budget, &items, residual->room[knapsack], effort, &answer)) return;
    for (int32_t at = 0; at < answer.pick_count; at++)
        residual_place(residual, answer.picks[at].item, answer.picks[at].copies, knapsack);
}

/* With many copies to a knapsack only the last fills fail, and by chance. */
static void split_until_lucky(struct budget *budget, const struct residual *start,
                              const struct selection *selection, uint64_t style, int64_t work_limit,
                              struct residual *residual) {
    int tries = 0;
    int64_t end = budget->work + work_limit / 2;
    for (int64_t before = budget->work;; before = budget->work) {
        int32_t flaws = large_split(budget, residual, selection, style, work_limit);
        if (residual->earned >= selection->profit || flaws > tuning.resplit_flaws ||
            2 * budget->work - before >= end || budget_stopped(budget) ||
            ++tries >= tuning.resplits)
            return;
        residual_assign(residual, start);
    }
}

static void split_and_repair(struct run *run, const struct residual *start,
                             const struct selection *selection, uint64_t style, int64_t work_limit,
                             struct residual *residual) {
    struct budget *budget = run->budget;
    int64_t deadline = budget->work + work_limit;
    if (tuning.use_split && tuning.use_matching && weights_are_varied(budget, start, selection)) {
        split_until_lucky(budget, start, selection, style,
                          work_limit ? work_limit : tuning.split_work, residual);
    } else if (tuning.use_split) {
        split_selection(budget, residual, selection, style);
        deadline = budget->work + work_limit;
    }
    if (residual->earned < selection->profit && budget->work < deadline &&
        tuning.use_local_search) {
        greedy_offer(run, residual);
        budget_enter(budget, TECHNIQUE_LOCAL_SEARCH);
        exact_fills_search(budget, start, selection, residual, deadline - budget->work);
    }
}

bool pack_selection(struct run *run, const struct residual *start,
                    const struct selection *selection, uint64_t style, int64_t work_limit,
                    int32_t *packing) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    enum technique outer = budget_enter(budget, TECHNIQUE_SPLIT);
    struct residual residual;
    if (start->group_count > 0 && residual_clone(budget, start, &residual)) {
        split_and_repair(run, start, selection, style, work_limit, &residual);
        if (residual.earned < selection->profit && !budget_stopped(budget))
            refill_last_knapsack(run, start, &residual);
        if (residual.earned < run->upper_bound)
            greedy_finish(run, &residual);
        else
            run_offer_packing(run, residual.packing);
        if (packing)
            memcpy(packing, residual.packing, (size_t)start->problem->copy_count * sizeof *packing);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return run->lower_bound >= selection->profit;
}

void pack_best_selection(struct run *run, const struct residual *residual, int64_t target,
                         int64_t ceiling, int64_t work_limit) {
    budget_mark mark = budget_take_mark(run->budget);
    struct selection selection;
    if (selection_with_fillers(run->budget, residual, target, &selection) ||
        (selection_with_margin(run->budget, residual, 0, &selection) &&
         selection.profit <= ceiling))
        pack_selection(run, residual, &selection, 0, work_limit, NULL);
    budget_release(run->budget, mark);
}
