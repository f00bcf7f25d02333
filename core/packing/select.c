#include "packing/select.h"

#include "knapsack/knapsack.h"
#include "packing/greedy.h"
#include "packing/split.h"

enum { BASE_WORK = 2000000, WORK_PER_ITEM = 200 };

static bool best_selection(struct run *run, const struct scope *scope, int64_t room,
                           double tolerance, struct knapsack_answer *answer) {
    const struct problem *problem = scope->problem;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   scope->most};
    struct knapsack_effort effort = {tolerance, BASE_WORK + WORK_PER_ITEM * (int64_t)items.count};
    return knapsack_solve(run->budget, &items, room, effort, answer);
}

/* Empties the bin that was filled last, and so had least choice, and fills it from all items. */
static void refill_last_bin(struct run *run, const struct scope *start, struct scope *scope) {
    const struct problem *problem = scope->problem;
    int32_t bin = order_entry(start->bins[start->group_start[start->group_count] - 1]);
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t *pieces = &scope->packing[problem->first_piece[item]];
        while (scope->placed[item] > start->placed[item] &&
               pieces[scope->placed[item] - 1] == bin) {
            pieces[--scope->placed[item]] = UNPACKED;
            scope->most[item]++;
            scope->earned -= problem->profit[item];
        }
    }
    scope->room[bin] = start->room[bin];
    struct knapsack_answer answer;
    if (!best_selection(run, scope, scope->room[bin], 0, &answer)) return;
    for (int32_t at = 0; at < answer.pick_count; at++)
        scope_place(scope, answer.picks[at].item, answer.picks[at].copies, bin);
}

bool select_split(struct run *run, const struct scope *start, const int32_t *selection,
                  uint64_t style) {
    budget_mark mark = budget_take_mark(run->budget);
    struct scope scope;
    bool whole = false;
    if (start->group_count > 0 && scope_clone(run->budget, start, &scope)) {
        whole = split_selection(run->budget, &scope, selection, style);
        if (scope.earned < run->upper_bound && !budget_stopped(run->budget))
            refill_last_bin(run, start, &scope);
        if (scope.earned < run->upper_bound)
            greedy_finish(run, &scope);
        else
            run_offer_packing(run, scope.packing);
    }
    budget_release(run->budget, mark);
    return whole;
}

bool select_with_margin(struct run *run, const struct scope *start, int64_t margin) {
    budget_mark mark = budget_take_mark(run->budget);
    int32_t *selection = BUDGET_NEW(run->budget, int32_t, start->problem->item_count);
    double tolerance = (double)margin / (double)(start->total_room + 1) / 4;
    struct knapsack_answer answer;
    bool whole = false;
    if (selection && margin <= start->total_room &&
        best_selection(run, start, start->total_room - margin, tolerance, &answer)) {
        for (int32_t at = 0; at < answer.pick_count; at++)
            selection[answer.picks[at].item] = answer.picks[at].copies;
        whole = select_split(run, start, selection, 0);
    }
    budget_release(run->budget, mark);
    return whole;
}
