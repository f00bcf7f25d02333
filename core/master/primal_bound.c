/* Levels are rounded down to a grid and cut back until no knapsack, nor the selection, is used more
 * than once. An item then counts as far as both the patterns and the selections hold it, which is a
 * feasible point of the master because dropping an item from either leaves it feasible. */
#include "master/primal_bound.h"

#include "master/water_filling.h"

#define WHOLE INT64_C(1000000000000000) /* a level of 1; equal to FINE_UNIT, so sums are fine */

static wide level_of(const struct column *column, int32_t most) {
    return column->level > 0 ? (wide)((column->level < most ? column->level : most) * WHOLE) : 0;
}

static wide take(wide *supply, wide wanted) {
    wide taken = wanted < *supply ? wanted : *supply;
    *supply -= taken;
    return taken;
}

/* In the master of items a pattern holds an item at most as often as it has copies, so there the
 * share of a class is spread over its best items. Any surplus is handed down later. */
static void cover_row(const struct master *master, bool by_item, struct pick pick, wide level,
                      wide *covered) {
    const int32_t *most = by_item ? master->residual->most : master->pricing.supply;
    for (int32_t item = pick.item; item != NO_ITEM && pick.copies > 0;
         item = residual_next_alike(master->residual, item)) {
        int32_t copies = min32(pick.copies, most[item]);
        covered[item] += level * copies;
        pick.copies = by_item ? pick.copies - copies : 0;
    }
}

/* A pattern may use any knapsack that it fits, so the groups are served from the roomiest down. */
static void cover_by_patterns(const struct master *master, bool by_item, wide *supply,
                              wide *covered) {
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
            cover_row(master, by_item, picks[at], level, covered);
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

/* The copies of each item that the levels pack, in fixed point. NULL when out of memory. */
static wide *measure_usage(const struct master *master, bool by_item) {
    const struct residual *residual = master->residual;
    int32_t items = residual->problem->item_count;
    wide *supply = BUDGET_NEW(master->budget, wide, residual->group_count);
    wide *covered = BUDGET_NEW(master->budget, wide, items);
    wide *chosen = BUDGET_NEW(master->budget, wide, master->pricing.combined ? items : 0);
    if (!supply || !covered || !chosen) return NULL;
    cover_by_patterns(master, by_item, supply, covered);
    if (master->pricing.combined) choose_by_selections(master, chosen);
    for (int32_t item = 0; item < items; item++) {
        wide allowed = (wide)residual->most[item] * WHOLE;
        wide used =
            take(&covered[item], master->pricing.combined ? take(&chosen[item], allowed) : allowed);
        int32_t next = residual_next_alike(residual, item);
        if (next != NO_ITEM) covered[next] += covered[item];
        covered[item] = used;
    }
    budget_spend(master->budget, 10 * ((int64_t)items + master->columns.count));
    return covered;
}

static fine value_of(const struct master *master, const wide *usage) {
    const struct residual *residual = master->residual;
    if (!usage) return INFEASIBLE_BOUND;
    fine value = fine_of(residual->earned) - fine_of(master->pricing.shift) * residual->copies_left;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        wide owed = (wide)residual->least[item] * WHOLE;
        value += usage[item] * (residual->problem->profit[item] + master->pricing.shift);
        if (usage[item] < owed) value -= (owed - usage[item]) * master->pricing.penalty;
    }
    return value;
}

void primal_bound_update(struct master *master) {
    budget_mark mark = budget_take_mark(master->budget);
    const wide *usage = measure_usage(master, false);
    for (int32_t item = 0; usage && item < master->residual->problem->item_count; item++)
        master->usage[item] = (double)usage[item] / WHOLE;
    fine value = value_of(master, usage);
    if (value > master->at_least) master->at_least = value;
    master->solved |= usage != NULL;
    budget_release(master->budget, mark);
}

fine primal_bound_on(const struct master *master, mkp_method method) {
    INVARIANT(master->residual->earned == 0 && !residual_limits_copies(master->residual));
    budget_mark mark = budget_take_mark(master->budget);
    wide *usage = measure_usage(master, true);
    if (usage && method == MKP_COMBINED && !master->pricing.combined)
        water_fill(master->budget, master->residual->problem, usage);
    fine value = value_of(master, usage);
    budget_release(master->budget, mark);
    return value;
}
