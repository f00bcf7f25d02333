#include "search/pool.h"

#include "search/reduce.h"

#include <string.h>

enum { MOST_PROBING_WORK = 2000000 };

/* The knapsack of the copies that are still open, and the range of each in its good solutions. */
struct pool {
    struct budget *budget;
    struct scope *scope;
    int64_t room, needed;
    int32_t *open, *fewest, *most, *selection;
};

static void oblige(struct pool *pool, int32_t item, int32_t copies) {
    pool->scope->least[item] += copies;
    pool->open[item] -= copies;
    pool->fewest[item] -= copies;
    pool->most[item] -= copies;
    pool->room -= copies * pool->scope->problem->weight[item];
    pool->needed -= copies * pool->scope->problem->profit[item];
}

static void bar(struct pool *pool, int32_t item, int32_t copies) {
    pool->scope->most[item] -= copies;
    pool->open[item] -= copies;
}

/* Whether the target may be in reach with `least` to `most` of the item's open copies. */
static bool reachable(struct pool *pool, int32_t item, int32_t least, int32_t most) {
    const struct problem *problem = pool->scope->problem;
    int64_t room = pool->room - least * problem->weight[item];
    int64_t needed = pool->needed - least * problem->profit[item];
    if (room < 0) return false;
    budget_mark mark = budget_take_mark(pool->budget);
    int32_t open = pool->open[item];
    pool->open[item] = most - least;
    struct knapsack_items items = {problem->item_count, problem->profit, problem->weight,
                                   pool->open};
    struct knapsack_answer answer;
    bool answered = knapsack_solve(pool->budget, &items, room, reduce_effort(pool->scope), &answer);
    pool->open[item] = open;
    if (answered && answer.value >= needed) {
        memset(pool->selection, 0, (size_t)problem->item_count * sizeof *pool->selection);
        for (int32_t at = 0; at < answer.pick_count; at++)
            pool->selection[answer.picks[at].item] = answer.picks[at].copies;
        pool->selection[item] += least;
        for (int32_t other = 0; other < problem->item_count; other++) {
            pool->fewest[other] = min32(pool->fewest[other], pool->selection[other]);
            pool->most[other] = max32(pool->most[other], pool->selection[other]);
        }
    }
    budget_release(pool->budget, mark);
    return !answered || answer.upper >= needed;
}

/* Dembo and Hammer's test: a copy against the greedy order loses its distance from the critical
 * ratio. It settles most items without a knapsack. False if the target is out of reach. */
static bool limit_by_ratio(struct pool *pool) {
    const struct problem *problem = pool->scope->problem;
    int64_t room = pool->room, profit = 0;
    int32_t critical = 0;
    for (;
         critical < problem->item_count && pool->open[critical] * problem->weight[critical] <= room;
         critical++) {
        room -= pool->open[critical] * problem->weight[critical];
        profit += pool->open[critical] * problem->profit[critical];
    }
    int64_t numerator = critical < problem->item_count ? problem->profit[critical] : 0;
    int64_t denominator = critical < problem->item_count ? problem->weight[critical] : 1;
    wide gap = (wide)(profit - pool->needed) * denominator + (wide)room * numerator;
    for (int32_t item = 0; gap >= 0 && item < problem->item_count; item++) {
        wide margin =
            (wide)problem->profit[item] * denominator - (wide)problem->weight[item] * numerator;
        wide loss = margin < 0 ? -margin : margin;
        if (pool->open[item] == 0 || loss == 0) continue;
        wide affordable = loss > gap ? 0 : gap / loss;
        if (affordable < pool->open[item])
            (margin > 0 ? oblige : bar)(pool, item, pool->open[item] - (int32_t)affordable);
    }
    return gap >= 0 && pool->room >= 0;
}

static void probe(struct pool *pool, int32_t item) {
    int32_t fewest = pool->fewest[item], most = pool->most[item];
    if (most < pool->open[item] && !reachable(pool, item, most + 1, pool->open[item]))
        bar(pool, item, pool->open[item] - most);
    if (fewest > 0 && !reachable(pool, item, 0, fewest - 1)) oblige(pool, item, fewest);
}

static bool narrow(struct pool *pool) {
    const struct scope *scope = pool->scope;
    const struct problem *problem = scope->problem;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (scope->least[item] > scope->most[item]) return false;
        pool->open[item] = scope->most[item] - scope->least[item];
        pool->room -= scope->least[item] * problem->weight[item];
        pool->needed -= scope->least[item] * problem->profit[item];
    }
    if (pool->room < 0 || !limit_by_ratio(pool)) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        pool->fewest[item] = INT32_MAX;
        pool->most[item] = 0;
    }
    if (!reachable(pool, 0, 0, pool->open[0])) return false;
    int64_t deadline = pool->budget->work + MOST_PROBING_WORK;
    for (int32_t item = 0; item < problem->item_count && pool->fewest[item] != INT32_MAX &&
                           pool->budget->work < deadline && !budget_stopped(pool->budget);
         item++)
        probe(pool, item);
    return true;
}

bool pool_narrow(struct budget *budget, struct scope *scope, int64_t target) {
    int32_t items = scope->problem->item_count;
    budget_mark mark = budget_take_mark(budget);
    struct pool pool = {budget,
                        scope,
                        scope->total_room,
                        target - scope->earned,
                        BUDGET_NEW(budget, int32_t, items),
                        BUDGET_NEW(budget, int32_t, items),
                        BUDGET_NEW(budget, int32_t, items),
                        BUDGET_NEW(budget, int32_t, items)};
    bool in_reach = budget_spend(budget, 20 * (int64_t)items) || narrow(&pool);
    budget_release(budget, mark);
    return in_reach;
}
