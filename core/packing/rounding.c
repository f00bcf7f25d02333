#include "packing/rounding.h"

#include "packing/greedy.h"

#include <math.h>

#define NEGLIGIBLE 1e-4

/* The patterns in use, the most used first. */
static int32_t rank_patterns(const struct columns *columns, order_slot *ranks, int64_t *keys) {
    int32_t count = 0;
    for (int32_t at = 0; at < columns->count; at++) {
        if (columns->at[at].selection || columns->at[at].level < NEGLIGIBLE) continue;
        keys[at] = (int64_t)(1000 * fmax(0, 1 - columns->at[at].level));
        ranks[count++] = (order_slot)at;
    }
    order_by_size(ranks, ranks + count, count, keys);
    return count;
}

/* `taken` counts the bins used so far in each group. */
static bool place_pattern(struct scope *scope, const struct pick *picks, int32_t count,
                          int32_t *taken) {
    int64_t weight = 0;
    for (int32_t at = 0; at < count; at++) {
        if (picks[at].copies > scope->most[picks[at].item]) return false;
        weight += picks[at].copies * scope->problem->weight[picks[at].item];
    }
    int32_t group = scope_group_for(scope, weight);
    while (group < scope->group_count && taken[group] == scope_group_size(scope, group)) group++;
    if (group == scope->group_count) return false;
    int32_t bin = order_entry(scope->bins[scope->group_start[group] + taken[group]++]);
    for (int32_t at = 0; at < count; at++)
        scope_place(scope, picks[at].item, picks[at].copies, bin);
    return true;
}

void rounding_offer(struct run *run, const struct master *master) {
    const struct columns *columns = &master->columns;
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    order_slot *ranks = BUDGET_RAW(budget, order_slot, 2 * (int64_t)columns->count);
    int64_t *keys = BUDGET_RAW(budget, int64_t, columns->count);
    int32_t *taken = BUDGET_NEW(budget, int32_t, master->scope->group_count);
    struct scope scope;
    if (ranks && keys && taken && scope_clone(budget, master->scope, &scope)) {
        int32_t count = rank_patterns(columns, ranks, keys);
        for (int32_t rank = 0; rank < count; rank++) {
            const struct column *column = &columns->at[order_entry(ranks[rank])];
            int64_t times = max64(1, (int64_t)(column->level + NEGLIGIBLE));
            while (times-- > 0 &&
                   place_pattern(&scope, columns_picks(columns, column), column->pick_count, taken))
                continue;
        }
        greedy_finish(run, &scope);
    }
    budget_release(budget, mark);
}
