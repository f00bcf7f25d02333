/* Levels are rounded down to a grid and cut back until no knapsack, nor the pool, is used more than
 * once. An item then counts as far as both the patterns and the selections hold it, which is a
 * feasible point of the master because dropping an item from either leaves it feasible. */
#include "master/primal_bound.h"

#define WHOLE INT64_C(1000000000000000) /* a level of 1; equal to FINE_UNIT, so sums are fine */

static wide level_of(const struct column *column, int32_t most) {
    return column->level > 0 ? (wide)((column->level < most ? column->level : most) * WHOLE) : 0;
}

static wide take(wide *supply, wide wanted) {
    wide taken = wanted < *supply ? wanted : *supply;
    *supply -= taken;
    return taken;
}

/* A pattern may use any knapsack that it fits, so the groups are served from the roomiest down. */
static void cover_by_patterns(const struct master *master, wide *supply, wide *covered) {
    const struct residual *residual = master->residual;
    const struct columns *columns = &master->columns;
    int32_t knapsacks = residual->problem->knapsack_count;
    for (const struct column *column = columns->at; column < columns->at + columns->count; column++)
        if (!column->selection && column->level > 0)
            supply[residual_group_for(residual, column->weight)] += level_of(column, knapsacks);
    wide spare = 0;
    for (int32_t group = residual->group_count - 1; group >= 0; group--) {
        spare += (wide)residual_group_size(residual, group) * WHOLE;
        supply[group] = take(&spare, supply[group]);
    }
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        if (column->selection || column->level <= 0) continue;
        wide level = take(&supply[residual_group_for(residual, column->weight)],
                          level_of(column, knapsacks));
        const struct pick *picks = columns_picks(columns, column);
        for (int32_t at = 0; at < column->pick_count; at++)
            covered[picks[at].item] +=
                level * min32(picks[at].copies, residual->most[picks[at].item]);
    }
}

static void choose_by_selections(const struct master *master, wide *chosen) {
    const struct columns *columns = &master->columns;
    wide left = WHOLE;
    int32_t faults = master_base_faults(master);
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        if (!column->selection || column->level <= 0 || !master_allows(master, column, faults))
            continue;
        wide level = take(&left, level_of(column, 1));
        const struct pick *picks = columns_picks(columns, column);
        for (int32_t at = 0; at < column->pick_count; at++)
            chosen[picks[at].item] += level * picks[at].copies;
    }
    for (int32_t item = 0; item < master->residual->problem->item_count; item++)
        chosen[item] += (WHOLE - left) * master->base[item];
}

void primal_bound_update(struct master *master) {
    const struct residual *residual = master->residual;
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(master->budget);
    wide *supply = BUDGET_NEW(master->budget, wide, residual->group_count);
    wide *covered = BUDGET_NEW(master->budget, wide, problem->item_count);
    wide *chosen = BUDGET_NEW(master->budget, wide, problem->item_count);
    if (supply && covered && chosen) {
        cover_by_patterns(master, supply, covered);
        choose_by_selections(master, chosen);
        fine value =
            fine_of(residual->earned) - fine_of(master->pricing.shift) * residual->copies_left;
        for (int32_t item = 0; item < problem->item_count; item++) {
            wide allowed = (wide)residual->most[item] * WHOLE;
            wide used = take(&covered[item], take(&chosen[item], allowed));
            wide owed = (wide)residual->least[item] * WHOLE;
            value += used * (problem->profit[item] + master->pricing.shift);
            if (used < owed) value -= (owed - used) * master->pricing.penalty;
            master->usage[item] = (double)used / WHOLE;
        }
        if (value > master->at_least) master->at_least = value;
        master->solved = true;
    }
    budget_release(master->budget, mark);
}
