#include "search/reduce.h"

#include <string.h>

enum { WORK_PER_KNAPSACK = 200000, WORK_PER_ITEM = 50, MOST_PROBING_WORK = 20000000 };

static struct knapsack_effort modest_effort(const struct scope *scope) {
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
                                     modest_effort(scope), fills)) {
        for (int32_t group = 0; group < scope->group_count; group++)
            for (int32_t at = scope->group_start[group]; at < scope->group_start[group + 1]; at++)
                scope->room[order_entry(scope->bins[at])] =
                    min64(fills[group].upper, scope->group_room[group]);
        scope_regroup(scope);
    }
    budget_release(budget, mark);
}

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
    bool answered = knapsack_solve(pool->budget, &items, room, modest_effort(pool->scope), &answer);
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
    int64_t deadline = pool->budget->work + (int64_t)2000000;
    for (int32_t item = 0; item < problem->item_count && pool->fewest[item] != INT32_MAX &&
                           pool->budget->work < deadline && !budget_stopped(pool->budget);
         item++)
        probe(pool, item);
    return true;
}

bool reduce_by_pool(struct budget *budget, struct scope *scope, int64_t target) {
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

/* Takes the obligatory pieces, and then the lightest others, while pieces and room last. */
struct light_fill {
    order_slot *order;
    int32_t pieces;
    int64_t room, last_weight, next_weight;
};

static bool fill_lightly(struct budget *budget, const struct scope *scope,
                         struct light_fill *fill) {
    const struct problem *problem = scope->problem;
    *fill = (struct light_fill){BUDGET_RAW(budget, order_slot, 2 * (int64_t)problem->item_count),
                                .room = scope->total_room, .next_weight = INT64_MAX};
    if (!fill->order) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        fill->order[item] = (order_slot)item;
        fill->pieces += scope->least[item];
        fill->room -= scope->least[item] * problem->weight[item];
    }
    order_by_size(fill->order, fill->order + problem->item_count, problem->item_count,
                  problem->weight);
    for (int32_t at = 0; at < problem->item_count && fill->next_weight == INT64_MAX; at++) {
        int32_t item = order_entry(fill->order[at]), open = scope->most[item] - scope->least[item];
        int64_t weight = problem->weight[item];
        int32_t copies = (int32_t)max64(
            0, min64(min32(open, scope->pieces_left - fill->pieces), fill->room / weight));
        fill->pieces += copies;
        fill->room -= copies * weight;
        if (copies > 0) fill->last_weight = weight;
        if (copies < open) fill->next_weight = weight;
    }
    return true;
}

int32_t reduce_most_pieces(struct budget *budget, const struct scope *scope) {
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    int32_t pieces = fill_lightly(budget, scope, &fill) ? fill.pieces : scope->problem->piece_count;
    budget_release(budget, mark);
    return pieces;
}

int64_t reduce_by_count(struct budget *budget, struct scope *scope) {
    const struct problem *problem = scope->problem;
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    bool filled = scope->counted && fill_lightly(budget, scope, &fill);
    budget_release(budget, mark);
    if (!filled) return scope->pieces_left < 0 ? -1 : scope->total_room;
    if (fill.room < 0 || fill.pieces != scope->pieces_left) return -1;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (problem->weight[item] - fill.last_weight > fill.room)
            scope->most[item] = scope->least[item];
        else if (fill.next_weight - problem->weight[item] > fill.room)
            scope->least[item] = scope->most[item];
    }
    return fill.room;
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
    if (open && spare >= 0 && knapsack_solve(budget, &items, spare, modest_effort(scope), &answer))
        waste -= max64(0, weight - answer.upper);
    budget_release(budget, mark);
    return waste;
}
