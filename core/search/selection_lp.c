#include "search/selection_lp.h"

#include <math.h>

#define MOST_DUAL 0x1p50
enum { NO_CUT = -1, BLOCK = 32, MOST_ROUNDS = 100 };

/* How far a column is from the reference. */
struct step {
    int32_t column;
    float distance;
};

static float *block_at(const struct selection_lp *lp, int32_t block) {
    return &lp->blocks[(ptrdiff_t)block * BLOCK * (lp->tableau.column_count + 1)];
}

/* What makes the cut's sizes about as large as the profits. */
static double unit_of(const struct selection_lp *lp, const int64_t *cut) {
    double total = 1;
    for (int32_t column = 0; column < lp->tableau.column_count; column++)
        total += fabs((double)cut[lp->item_of[column]]);
    return total / max32(1, lp->tableau.column_count);
}

static bool copy_cuts(struct selection_lp *lp) {
    int32_t items = lp->problem->item_count, columns = lp->tableau.column_count;
    int32_t blocks = lp->cuts->count / BLOCK + 1;
    if (blocks > lp->block_room) {
        int64_t cells = (int64_t)BLOCK * (columns + 1);
        float *grown =
            budget_resize(lp->tableau.budget, lp->blocks, 2 * blocks * cells, sizeof *grown);
        if (!grown) return false;
        for (int64_t at = lp->block_room * cells; at < 2 * blocks * cells; at++) grown[at] = 0;
        lp->blocks = grown;
        lp->block_room = 2 * blocks;
    }
    for (; lp->copied < lp->cuts->count; lp->copied++) {
        const int64_t *cut = capacity_cut(lp->cuts, lp->copied);
        float *cells = block_at(lp, lp->copied / BLOCK) + lp->copied % BLOCK;
        double unit = unit_of(lp, cut);
        int64_t excess = -cut[items];
        for (int32_t item = 0; item < items; item++) excess += cut[item] * lp->reference[item];
        cells[0] = (float)((double)excess / unit);
        for (int32_t column = 0; column < columns; column++)
            cells[(ptrdiff_t)(column + 1) * BLOCK] =
                (float)((double)cut[lp->item_of[column]] / unit);
        budget_spend(lp->tableau.budget, 5 * (int64_t)items);
    }
    return true;
}

static void describe_columns(struct selection_lp *lp, const struct residual *residual) {
    struct tableau *tableau = &lp->tableau;
    for (int32_t column = 0; column < tableau->column_count; column++)
        lp->profit_unit +=
            (double)residual->problem->profit[lp->item_of[column]] / tableau->column_count;
    for (int32_t column = 0; column < tableau->column_count; column++) {
        int32_t item = lp->item_of[column];
        tableau->profit[column] = (double)residual->problem->profit[item] / lp->profit_unit;
        tableau->low[column] = residual->least[item];
        tableau->high[column] = residual->most[item];
    }
}

bool selection_lp_open(const struct capacity_cuts *cuts, const struct master *master,
                       struct selection_lp *lp) {
    const struct residual *residual = master->residual;
    struct budget *budget = master->budget;
    int32_t items = residual->problem->item_count, columns = 0, rows = tuning.selection_lp_rows;
    *lp = (struct selection_lp){.cuts = cuts,
                                .problem = residual->problem,
                                .item_of = BUDGET_RAW(budget, int32_t, items),
                                .reference = BUDGET_RAW(budget, int32_t, items),
                                .rows = BUDGET_RAW(budget, struct selection_row, rows),
                                .blocks = BUDGET_RAW(budget, float, 0),
                                .steps = BUDGET_RAW(budget, struct step, items),
                                .reduced = BUDGET_RAW(budget, wide, items)};
    if (!lp->item_of || !lp->reference || !lp->rows || !lp->blocks || !lp->steps || !lp->reduced)
        return false;
    for (int32_t item = 0; item < items; item++) {
        int32_t least = residual->least[item], most = residual->most[item];
        lp->reference[item] = max32(least, min32((int32_t)lround(master->usage[item]), most));
        if (least < most)
            lp->item_of[columns++] = item;
        else
            lp->settled_profit += least * residual->problem->profit[item];
    }
    for (int32_t row = 0; row < rows; row++) lp->rows[row] = (struct selection_row){NO_CUT, 0, 1};
    if (!tableau_open(budget, rows, columns, &lp->tableau)) return false;
    describe_columns(lp, residual);
    return true;
}

static int32_t most_violated(const struct selection_lp *lp) {
    int32_t count = 0, worst = NO_CUT;
    for (int32_t column = 0; column < lp->tableau.column_count; column++) {
        double distance = lp->tableau.level[column] - lp->reference[lp->item_of[column]];
        if (fabs(distance) > 1e-9) lp->steps[count++] = (struct step){column, (float)distance};
    }
    float highest = tuning.selection_violation;
    for (int32_t block = 0; block * BLOCK < lp->copied; block++) {
        const float *cells = block_at(lp, block);
        float excess[BLOCK];
        int violated = 0;
        for (int at = 0; at < BLOCK; at++) excess[at] = cells[at];
        for (const struct step *step = lp->steps; step < lp->steps + count; step++) {
            const float *sizes = cells + (ptrdiff_t)(step->column + 1) * BLOCK;
#pragma GCC unroll 32
            for (int at = 0; at < BLOCK; at++) excess[at] += step->distance * sizes[at];
        }
        for (int at = 0; at < BLOCK; at++) violated |= excess[at] > highest;
        for (int at = 0; violated && at < BLOCK; at++)
            if (excess[at] > highest) highest = excess[at], worst = block * BLOCK + at;
    }
    budget_spend(lp->tableau.budget, (int64_t)lp->copied * (count + 4) / 8);
    return worst;
}

/* In place of the row with most slack. False if every row binds, or the cut is a row already. */
static bool bring_in(struct selection_lp *lp, int32_t number) {
    struct tableau *tableau = &lp->tableau;
    const int64_t *cut = capacity_cut(lp->cuts, number);
    int32_t row = NO_CUT, items = lp->problem->item_count;
    double slackest = -1;
    for (int32_t at = 0; at < tableau->row_count; at++) {
        double slack = lp->rows[at].cut == NO_CUT ? INFINITY : tableau_slack(tableau, at);
        if (lp->rows[at].cut == number) return false;
        if (slack <= slackest) continue;
        slackest = slack;
        row = at;
    }
    if (row == NO_CUT) return false;
    int64_t limit = cut[items];
    for (int32_t item = 0; item < items; item++) limit -= cut[item] * lp->reference[item];
    for (int32_t column = 0; column < tableau->column_count; column++)
        limit += cut[lp->item_of[column]] * lp->reference[lp->item_of[column]];
    double unit = unit_of(lp, cut);
    lp->rows[row] = (struct selection_row){number, limit, unit};
    for (int32_t column = 0; column < tableau->column_count; column++)
        tableau_matrix_row(tableau, row)[column] = (double)cut[lp->item_of[column]] / unit;
    tableau->limit[row] = (double)limit / unit;
    tableau_renew_row(tableau, row);
    return true;
}

static double dual_of(const struct selection_lp *lp, int32_t row) {
    return lp->tableau.dual[row] * lp->profit_unit / lp->rows[row].unit;
}

static void evaluate(struct selection_lp *lp, bool feasible) {
    const struct tableau *tableau = &lp->tableau;
    double highest = feasible ? 1 : 1e-30;
    for (int32_t row = 0; row < tableau->row_count; row++)
        highest = fmax(highest, dual_of(lp, row));
    double scale = feasible ? fmax(1, floor(MOST_DUAL / highest)) : MOST_DUAL / highest;
    lp->scale = feasible ? (int64_t)scale : 0;
    lp->upper = (wide)lp->settled_profit * lp->scale;
    for (int32_t column = 0; column < tableau->column_count; column++)
        lp->reduced[column] = (wide)lp->problem->profit[lp->item_of[column]] * lp->scale;
    for (int32_t row = 0; row < tableau->row_count; row++) {
        double scaled = dual_of(lp, row) * scale;
        if (!(scaled >= 1) || lp->rows[row].cut == NO_CUT) continue;
        int64_t dual = (int64_t)fmin(scaled, MOST_DUAL);
        const int64_t *cut = capacity_cut(lp->cuts, lp->rows[row].cut);
        lp->upper += (wide)dual * lp->rows[row].limit;
        for (int32_t column = 0; column < tableau->column_count; column++)
            lp->reduced[column] -= (wide)dual * cut[lp->item_of[column]];
        budget_spend(tableau->budget, 2 * (int64_t)tableau->column_count);
    }
    for (int32_t column = 0; column < tableau->column_count; column++) {
        wide reduced = lp->reduced[column];
        lp->upper += reduced * (int32_t)(reduced > 0 ? tableau->high : tableau->low)[column];
    }
}

static double objective_of(const struct selection_lp *lp) {
    double objective = 0;
    for (int32_t column = 0; column < lp->tableau.column_count; column++)
        objective += lp->tableau.profit[column] * lp->tableau.level[column];
    return objective * lp->profit_unit;
}

bool selection_lp_solve(struct selection_lp *lp, int64_t target) {
    bool copied = copy_cuts(lp), feasible = tableau_solve(&lp->tableau);
    double needed = (double)(target - lp->settled_profit) * (1 - 1e-9);
    for (int round = 0; copied && feasible && objective_of(lp) >= needed && round < MOST_ROUNDS;
         round++) {
        int32_t cut = most_violated(lp);
        if (cut == NO_CUT || !bring_in(lp, cut)) break;
        feasible = tableau_resume(&lp->tableau);
    }
    evaluate(lp, feasible);
    return lp->upper >= (wide)target * lp->scale;
}

void selection_lp_fix(struct selection_lp *lp, int64_t target) {
    wide slack = lp->upper - (wide)target * lp->scale;
    for (int32_t column = 0; column < lp->tableau.column_count; column++) {
        double *low = &lp->tableau.low[column], *high = &lp->tableau.high[column];
        wide reduced = lp->reduced[column];
        int32_t leeway = copies_affordable(slack, reduced, (int32_t)(*high - *low));
        if (reduced > 0)
            *low = *high - leeway;
        else
            *high = *low + leeway;
    }
}
