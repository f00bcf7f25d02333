#include "packing/selection.h"

#include "knapsack/knapsack.h"

bool selection_of_copies(struct budget *budget, const struct residual *residual,
                         const int32_t *copies, struct selection *selection) {
    const struct problem *problem = residual->problem;
    *selection = (struct selection){.copies = BUDGET_RAW(budget, int32_t, problem->item_count),
                                    .most_waste = residual->total_room,
                                    .profit = residual->earned};
    for (int32_t item = 0; selection->copies && item < problem->item_count; item++) {
        selection->copies[item] = min32(copies[item], residual->most[item]);
        selection->most_waste -= selection->copies[item] * problem->weight[item];
        selection->profit += selection->copies[item] * problem->profit[item];
    }
    return selection->copies && selection->most_waste >= 0;
}

bool selection_with_margin(struct budget *budget, const struct residual *residual, int64_t margin,
                           struct selection *selection) {
    const struct problem *problem = residual->problem;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   residual->most};
    struct knapsack_effort effort = {(double)margin / (double)(residual->total_room + 1) / 4,
                                     tuning.selection_work +
                                         tuning.selection_work_per_item * (int64_t)items.count};
    int32_t *copies = BUDGET_NEW(budget, int32_t, problem->item_count);
    struct knapsack_answer answer;
    enum technique outer = budget_enter(budget, TECHNIQUE_SELECTION);
    bool answered = copies && margin <= residual->total_room &&
                    knapsack_solve(budget, &items, residual->total_room - margin, effort, &answer);
    budget_leave(budget, outer);
    if (!answered) return false;
    for (int32_t at = 0; at < answer.pick_count; at++)
        copies[answer.picks[at].item] = answer.picks[at].copies;
    return selection_of_copies(budget, residual, copies, selection);
}

static bool same_ratio(const struct problem *problem, int32_t a, int32_t b) {
    return (wide)problem->profit[a] * problem->weight[b] ==
           (wide)problem->profit[b] * problem->weight[a];
}

bool selection_with_fillers(struct budget *budget, const struct residual *residual, int64_t target,
                            struct selection *selection) {
    const struct problem *problem = residual->problem;
    int64_t room = residual->total_room, profit = residual->earned, copies = 0, fillers = 0;
    int32_t critical = 0;
    for (; critical < problem->item_count &&
           residual->most[critical] * problem->weight[critical] <= room;
         critical++) {
        room -= residual->most[critical] * problem->weight[critical];
        profit += residual->most[critical] * problem->profit[critical];
        copies += residual->most[critical];
    }
    if (critical == problem->item_count || !tuning.use_fillers) return false;
    int32_t first = critical, end = critical;
    for (; end < problem->item_count && same_ratio(problem, end, critical); end++)
        fillers += residual->most[end];
    while (first > 0 && same_ratio(problem, first - 1, critical)) {
        first--;
        room += residual->most[first] * problem->weight[first];
        profit -= residual->most[first] * problem->profit[first];
        fillers += residual->most[first];
    }
    wide needed = ((wide)max64(0, target - profit) * problem->weight[critical] +
                   problem->profit[critical] - 1) /
                  problem->profit[critical];
    if (fillers < tuning.least_fillers || fillers * tuning.copies_per_filler < copies ||
        needed > room)
        return false;
    *selection = (struct selection){BUDGET_NEW(budget, int32_t, problem->item_count), first, end,
                                    room - (int64_t)needed, target};
    for (int32_t item = 0; selection->copies && item < end; item++)
        selection->copies[item] = residual->most[item];
    return selection->copies;
}
