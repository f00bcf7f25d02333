#include "packing/choice.h"

#include "knapsack/knapsack.h"

enum { BASE_WORK = 5000000, WORK_PER_ITEM = 200, LEAST_FILLERS = 8, PIECES_PER_FILLER = 5 };

bool choice_of_copies(struct budget *budget, const struct scope *scope, const int32_t *copies,
                      struct choice *choice) {
    const struct problem *problem = scope->problem;
    *choice = (struct choice){.copies = BUDGET_RAW(budget, int32_t, problem->item_count),
                              .most_waste = scope->total_room,
                              .profit = scope->earned};
    for (int32_t item = 0; choice->copies && item < problem->item_count; item++) {
        choice->copies[item] = min32(copies[item], scope->most[item]);
        choice->most_waste -= choice->copies[item] * problem->weight[item];
        choice->profit += choice->copies[item] * problem->profit[item];
    }
    return choice->copies && choice->most_waste >= 0;
}

bool choice_with_margin(struct budget *budget, const struct scope *scope, int64_t margin,
                        struct choice *choice) {
    const struct problem *problem = scope->problem;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   scope->most};
    struct knapsack_effort effort = {(double)margin / (double)(scope->total_room + 1) / 4,
                                     BASE_WORK + WORK_PER_ITEM * (int64_t)items.count};
    int32_t *copies = BUDGET_NEW(budget, int32_t, problem->item_count);
    struct knapsack_answer answer;
    if (!copies || margin > scope->total_room ||
        !knapsack_solve(budget, &items, scope->total_room - margin, effort, &answer))
        return false;
    for (int32_t at = 0; at < answer.pick_count; at++)
        copies[answer.picks[at].item] = answer.picks[at].copies;
    return choice_of_copies(budget, scope, copies, choice);
}

static bool same_ratio(const struct problem *problem, int32_t a, int32_t b) {
    return (wide)problem->profit[a] * problem->weight[b] ==
           (wide)problem->profit[b] * problem->weight[a];
}

bool choice_with_fillers(struct budget *budget, const struct scope *scope, int64_t target,
                         struct choice *choice) {
    const struct problem *problem = scope->problem;
    int64_t room = scope->total_room, profit = scope->earned, pieces = 0, fillers = 0;
    int32_t critical = 0;
    for (; critical < problem->item_count &&
           scope->most[critical] * problem->weight[critical] <= room;
         critical++) {
        room -= scope->most[critical] * problem->weight[critical];
        profit += scope->most[critical] * problem->profit[critical];
        pieces += scope->most[critical];
    }
    if (critical == problem->item_count) return false;
    int32_t first = critical, end = critical;
    for (; end < problem->item_count && same_ratio(problem, end, critical); end++)
        fillers += scope->most[end];
    while (first > 0 && same_ratio(problem, first - 1, critical)) {
        first--;
        room += scope->most[first] * problem->weight[first];
        profit -= scope->most[first] * problem->profit[first];
        fillers += scope->most[first];
    }
    wide needed = ((wide)max64(0, target - profit) * problem->weight[critical] +
                   problem->profit[critical] - 1) /
                  problem->profit[critical];
    if (fillers < LEAST_FILLERS || fillers * PIECES_PER_FILLER < pieces || needed > room)
        return false;
    *choice = (struct choice){BUDGET_NEW(budget, int32_t, problem->item_count), first, end,
                              room - (int64_t)needed, target};
    for (int32_t item = 0; choice->copies && item < end; item++)
        choice->copies[item] = scope->most[item];
    return choice->copies;
}
