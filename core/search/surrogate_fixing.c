#include "search/surrogate_fixing.h"

#include "search/reductions.h"

#include <string.h>

/* The knapsack of the copies that are still open, and the range of each in its good solutions. */
struct surrogate_fixing {
    struct budget *budget;
    struct residual *residual;
    int64_t room, needed;
    int32_t *open, *fewest, *most, *selection;
};

static void oblige(struct surrogate_fixing *fixing, int32_t item, int32_t copies) {
    COUNT(fixing->budget, surrogate_fixings, copies);
    fixing->residual->least[item] += copies;
    fixing->open[item] -= copies;
    fixing->fewest[item] -= copies;
    fixing->most[item] -= copies;
    fixing->room -= copies * fixing->residual->problem->weight[item];
    fixing->needed -= copies * fixing->residual->problem->profit[item];
}

static void bar(struct surrogate_fixing *fixing, int32_t item, int32_t copies) {
    COUNT(fixing->budget, surrogate_fixings, copies);
    fixing->residual->most[item] -= copies;
    fixing->open[item] -= copies;
}

/* Whether the target may be in reach with `least` to `most` of the item's open copies. */
static bool reachable(struct surrogate_fixing *fixing, int32_t item, int32_t least, int32_t most) {
    const struct problem *problem = fixing->residual->problem;
    int64_t room = fixing->room - least * problem->weight[item];
    int64_t needed = fixing->needed - least * problem->profit[item];
    if (room < 0) return false;
    budget_mark mark = budget_take_mark(fixing->budget);
    int32_t open = fixing->open[item];
    fixing->open[item] = most - least;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   fixing->open};
    struct knapsack_answer answer;
    bool answered =
        knapsack_solve(fixing->budget, &items, room, reduce_effort(fixing->residual), &answer);
    fixing->open[item] = open;
    if (answered && answer.value >= needed) {
        memset(fixing->selection, 0, (size_t)problem->item_count * sizeof *fixing->selection);
        for (int32_t at = 0; at < answer.pick_count; at++)
            fixing->selection[answer.picks[at].item] = answer.picks[at].copies;
        fixing->selection[item] += least;
        for (int32_t other = 0; other < problem->item_count; other++) {
            fixing->fewest[other] = min32(fixing->fewest[other], fixing->selection[other]);
            fixing->most[other] = max32(fixing->most[other], fixing->selection[other]);
        }
    }
    budget_release(fixing->budget, mark);
    return !answered || answer.upper >= needed;
}

/* Dembo and Hammer's test: a copy against the greedy order loses its distance from the critical
 * ratio. It settles most items without a knapsack. False if the target is out of reach. */
static bool limit_by_ratio(struct surrogate_fixing *fixing) {
    const struct problem *problem = fixing->residual->problem;
    int64_t room = fixing->room, profit = 0;
    int32_t critical = 0;
    for (; critical < problem->item_count &&
           fixing->open[critical] * problem->weight[critical] <= room;
         critical++) {
        room -= fixing->open[critical] * problem->weight[critical];
        profit += fixing->open[critical] * problem->profit[critical];
    }
    int64_t numerator = critical < problem->item_count ? problem->profit[critical] : 0;
    int64_t denominator = critical < problem->item_count ? problem->weight[critical] : 1;
    wide gap = (wide)(profit - fixing->needed) * denominator + (wide)room * numerator;
    for (int32_t item = 0; gap >= 0 && item < problem->item_count; item++) {
        wide margin =
            (wide)problem->profit[item] * denominator - (wide)problem->weight[item] * numerator;
        wide loss = margin < 0 ? -margin : margin;
        if (fixing->open[item] == 0 || loss == 0) continue;
        wide affordable = loss > gap ? 0 : gap / loss;
        if (affordable < fixing->open[item])
            (margin > 0 ? oblige : bar)(fixing, item, fixing->open[item] - (int32_t)affordable);
    }
    return gap >= 0 && fixing->room >= 0;
}

static void probe(struct surrogate_fixing *fixing, int32_t item) {
    int32_t fewest = fixing->fewest[item], most = fixing->most[item];
    if (most < fixing->open[item] && !reachable(fixing, item, most + 1, fixing->open[item]))
        bar(fixing, item, fixing->open[item] - most);
    if (fewest > 0 && !reachable(fixing, item, 0, fewest - 1)) oblige(fixing, item, fewest);
}

static bool narrow(struct surrogate_fixing *fixing) {
    const struct residual *residual = fixing->residual;
    const struct problem *problem = residual->problem;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (residual->least[item] > residual->most[item]) return false;
        fixing->open[item] = residual->most[item] - residual->least[item];
        fixing->room -= residual->least[item] * problem->weight[item];
        fixing->needed -= residual->least[item] * problem->profit[item];
    }
    if (fixing->room < 0 || !limit_by_ratio(fixing)) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        fixing->fewest[item] = INT32_MAX;
        fixing->most[item] = 0;
    }
    if (!tuning.use_surrogate_probing || problem_is_bulk(problem)) return true;
    if (!reachable(fixing, 0, 0, fixing->open[0])) return false;

    int64_t deadline = fixing->budget->work + tuning.probing_work;
    for (int32_t item = 0; item < problem->item_count && fixing->fewest[item] != INT32_MAX &&
                           fixing->budget->work < deadline && !budget_stopped(fixing->budget);
         item++)
        probe(fixing, item);
    return true;
}

bool surrogate_fix(struct budget *budget, struct residual *residual, int64_t target) {
    int32_t items = residual->problem->item_count;
    budget_mark mark = budget_take_mark(budget);
    struct surrogate_fixing fixing = {budget,
                                      residual,
                                      residual->total_room,
                                      target - residual->earned,
                                      BUDGET_NEW(budget, int32_t, items),
                                      BUDGET_NEW(budget, int32_t, items),
                                      BUDGET_NEW(budget, int32_t, items),
                                      BUDGET_NEW(budget, int32_t, items)};
    enum technique outer = budget_enter(budget, TECHNIQUE_FIXING);
    bool in_reach = budget_spend(budget, 20 * (int64_t)items) || narrow(&fixing);
    budget_release(budget, mark);
    budget_leave(budget, outer);
    return in_reach;
}
