#include "master/warm_start.h"

#include <string.h>

/* Rewrites the picks by row. */
static void add_pattern(struct master *master, struct pick *picks, int32_t count, double level) {
    const struct residual *residual = master->residual;
    int32_t kept = 0;
    int64_t weight = 0;
    for (int32_t at = 0; at < count; at++) {
        struct pick pick = {residual_leader(residual, picks[at].item), picks[at].copies};
        int32_t place = residual->classes ? 0 : kept;
        while (place < kept && picks[place].item != pick.item) place++;
        int32_t held = place < kept ? picks[place].copies : 0;
        pick.copies = min32(held + pick.copies, master->pricing.supply[pick.item]);
        if (pick.copies == 0) continue;
        picks[place] = pick;
        kept += place == kept;
        weight += (pick.copies - held) * residual->problem->weight[pick.item];
    }
    if (residual_group_for(residual, weight) < residual->group_count)
        if (columns_add(&master->columns, picks, kept, false))
            master->columns.at[master->columns.count - 1].level = level;
}

void master_add_packing(struct master *master, const int32_t *packing) {
    const struct problem *problem = master->residual->problem;
    struct budget *budget = master->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t *start = BUDGET_NEW(budget, int32_t, problem->knapsack_count + 1);
    int32_t *count = BUDGET_NEW(budget, int32_t, problem->knapsack_count);
    struct pick *picks = BUDGET_RAW(budget, struct pick, problem->copy_count);
    if (start && count && picks) {
        picks_by_knapsack(problem, packing, start, count, picks);
        for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
            if (count[knapsack] > 0)
                add_pattern(master, &picks[start[knapsack]], count[knapsack], master->solves == 0);
    }
    budget_release(budget, mark);
}

void master_add_patterns(struct master *master, const struct master *other) {
    budget_mark mark = budget_take_mark(master->budget);
    struct pick *picks =
        BUDGET_RAW(master->budget, struct pick, master->residual->problem->item_count);
    for (int32_t at = 0; picks && at < other->columns.count; at++) {
        const struct column *column = &other->columns.at[at];
        if (column->selection || column->idle > 0) continue;
        memcpy(picks, columns_picks(&other->columns, column),
               (size_t)column->pick_count * sizeof *picks);
        add_pattern(master, picks, column->pick_count, column->level);
    }
    budget_release(master->budget, mark);
}

void master_inherit(struct master *master, const struct master *wider) {
    INVARIANT(master->columns.count == 0 &&
              master->residual->group_count == wider->residual->group_count);
    size_t items = (size_t)master->residual->problem->item_count;
    size_t groups = (size_t)master->residual->group_count;
    for (int32_t at = 0; at < wider->columns.count; at++) {
        const struct column *column = &wider->columns.at[at];
        if (!columns_add(&master->columns, columns_picks(&wider->columns, column),
                         column->pick_count, column->selection))
            return; /* out of memory; a master is right with any columns */
        master->columns.at[at].basic = column->basic;
        master->columns.at[at].idle = column->idle;
    }
    memcpy(master->center, wider->center, (items + 1) * sizeof *master->center);
    memcpy(master->base, wider->base, items * sizeof *master->base);
    master->based = true;
    master->basis.count_slack = wider->basis.count_slack;
    master->basis.valid = wider->basis.valid;
    if (!wider->basis.valid) return;
    memcpy(master->basis.item_slack, wider->basis.item_slack, items * sizeof(bool));
    memcpy(master->basis.shortfall, wider->basis.shortfall, items * sizeof(bool));
    memcpy(master->basis.group_slack, wider->basis.group_slack, groups * sizeof(bool));
    memcpy(master->basis.loan, wider->basis.loan, groups * sizeof(bool));
}
