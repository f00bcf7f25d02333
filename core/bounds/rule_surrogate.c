#include "bounds/rule_surrogate.h"

#include "master/pricing.h"

#include <math.h>

/* A room counts up to what all items use. */
static int64_t pooled(const struct rule_surrogate *surrogate, const int64_t *rooms,
                      int32_t resource) {
    return min64(rooms[resource], surrogate->total[resource]);
}

static void write_resource(struct rule_surrogate *surrogate, int32_t resource) {
    const struct problem *problem = surrogate->problem;
    const struct rules *rules = problem->rules;
    double *row = tableau_matrix_row(&surrogate->tableau, resource);
    for (int32_t item = 0; item < problem->item_count; item++)
        surrogate->total[resource] += problem->copies[item] * rules_uses(rules, item)[resource];
    double unit = surrogate->unit[resource] =
        (double)(surrogate->total[resource] + 1) / (problem->copy_count + 1);
    for (int32_t item = 0; item < problem->item_count; item++)
        row[item] = (double)rules_uses(rules, item)[resource] / unit;
    for (int32_t type = 0; type < problem->type_count; type++)
        row[problem->item_count + type] =
            -(double)pooled(surrogate, rules_limits(rules, type), resource) / unit;
}

/* An item's share of its copies is no more than that of one that it needs. */
static void write_links(struct rule_surrogate *surrogate) {
    const struct problem *problem = surrogate->problem;
    const struct links *needs = &problem->rules->needs;
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t at = needs->first[item]; at < needs->first[item + 1]; at++) {
            int32_t row = surrogate->resource_rows + at, needed = needs->item[at];
            double unit = surrogate->unit[row] =
                max32(problem->copies[item], problem->copies[needed]);
            tableau_matrix_row(&surrogate->tableau, row)[item] += problem->copies[needed] / unit;
            tableau_matrix_row(&surrogate->tableau, row)[needed] -= problem->copies[item] / unit;
        }
}

bool rule_surrogate_open(struct budget *budget, const struct problem *problem,
                         struct rule_surrogate *surrogate) {
    const struct rules *rules = problem->rules;
    int32_t columns = problem->item_count + problem->type_count, rows = rules->resource_count;
    int64_t links = rules->needs.first[problem->item_count];
    bool linked = (double)links * (double)(links + columns) <= tuning.surrogate_cells;
    if (linked) rows += (int32_t)links;
    *surrogate = (struct rule_surrogate){.problem = problem,
                                         .resource_rows = rules->resource_count,
                                         .linked = linked,
                                         .total = BUDGET_NEW(budget, int64_t, rows),
                                         .unit = BUDGET_RAW(budget, double, rows),
                                         .limit = BUDGET_RAW(budget, wide, rows),
                                         .dual = BUDGET_RAW(budget, int64_t, rows),
                                         .reduced = BUDGET_RAW(budget, wide, columns)};
    if (!surrogate->total || !surrogate->unit || !surrogate->limit || !surrogate->dual ||
        !surrogate->reduced || !tableau_open(budget, rows, columns, &surrogate->tableau))
        return false;
    double totals = 1;
    for (int32_t resource = 0; resource < rules->resource_count; resource++) {
        write_resource(surrogate, resource);
        totals += (double)surrogate->total[resource];
    }
    surrogate->most_dual = fmin(0x1p48, 0x1p124 / totals / (problem->knapsack_count + 2));
    if (linked) write_links(surrogate);
    for (int32_t column = 0; column < columns; column++) {
        int32_t type = column - problem->item_count;
        surrogate->tableau.profit[column] =
            (double)(type < 0 ? problem->profit[column] : -rules->cost[type]) /
            (double)rules->largest;
    }
    return true;
}

/* An empty knapsack that is not paid for counts in its type's column, and any other in the limits.
 */
static void pool_knapsacks(struct rule_surrogate *surrogate, const struct residual *residual) {
    const struct problem *problem = surrogate->problem;
    double *unpaid = &surrogate->tableau.high[problem->item_count];
    for (int32_t type = 0; type < problem->type_count; type++) unpaid[type] = 0;
    for (int32_t row = 0; row < surrogate->resource_rows; row++) surrogate->limit[row] = 0;
    for (int32_t group = 0; group < residual->group_count; group++) {
        int32_t knapsack = residual_group_knapsack(residual, group);
        int32_t size = residual_group_size(residual, group);
        if (filling_entry_cost(&residual->filling, knapsack) > 0) {
            unpaid[problem->rules->type_of[knapsack]] += size;
            continue;
        }
        for (int32_t row = 0; row < surrogate->resource_rows; row++)
            surrogate->limit[row] +=
                (wide)size * pooled(surrogate, filling_rooms(&residual->filling, knapsack), row);
    }
}

static void describe(struct rule_surrogate *surrogate, const struct residual *residual) {
    const struct problem *problem = surrogate->problem;
    const struct links *needs = &problem->rules->needs;
    struct tableau *tableau = &surrogate->tableau;
    pool_knapsacks(surrogate, residual);
    for (int32_t item = 0; item < problem->item_count; item++) {
        tableau->low[item] = residual->least[item];
        tableau->high[item] = residual->most[item];
        for (int32_t at = needs->first[item]; surrogate->linked && at < needs->first[item + 1];
             at++)
            surrogate->limit[surrogate->resource_rows + at] =
                (int64_t)residual->placed[needs->item[at]] * problem->copies[item] -
                (int64_t)residual->placed[item] * problem->copies[needs->item[at]];
    }
    for (int32_t row = 0; row < tableau->row_count; row++)
        tableau->limit[row] = (double)surrogate->limit[row] / surrogate->unit[row];
}

static void round_duals(struct rule_surrogate *surrogate, bool feasible) {
    const struct tableau *tableau = &surrogate->tableau;
    double largest = (double)surrogate->problem->rules->largest, highest = feasible ? 1 : 1e-30;
    for (int32_t row = 0; row < tableau->row_count; row++)
        highest = fmax(highest, tableau->dual[row] * largest / surrogate->unit[row]);
    double scale = surrogate->most_dual / highest;
    if (feasible) scale = fmax(1, floor(scale));
    surrogate->scale = feasible ? (int64_t)scale : 0;
    for (int32_t row = 0; row < tableau->row_count; row++)
        surrogate->dual[row] =
            (int64_t)fmin(surrogate->most_dual,
                          fmax(0, tableau->dual[row] * largest / surrogate->unit[row] * scale));
}

static void reduce_profits(struct rule_surrogate *surrogate) {
    const struct problem *problem = surrogate->problem;
    const struct rules *rules = problem->rules;
    const int64_t *dual = surrogate->dual;
    wide *reduced = surrogate->reduced;
    for (int32_t item = 0; item < problem->item_count; item++) {
        reduced[item] = (wide)problem->profit[item] * surrogate->scale;
        for (int32_t row = 0; row < surrogate->resource_rows; row++)
            reduced[item] -= (wide)dual[row] * rules_uses(rules, item)[row];
    }
    for (int32_t item = 0; surrogate->linked && item < problem->item_count; item++)
        for (int32_t at = rules->needs.first[item]; at < rules->needs.first[item + 1]; at++) {
            int32_t needed = rules->needs.item[at];
            reduced[item] -= (wide)dual[surrogate->resource_rows + at] * problem->copies[needed];
            reduced[needed] += (wide)dual[surrogate->resource_rows + at] * problem->copies[item];
        }
    reduced += problem->item_count;
    for (int32_t type = 0; type < problem->type_count; type++) {
        reduced[type] = -(wide)rules->cost[type] * surrogate->scale;
        for (int32_t row = 0; row < surrogate->resource_rows; row++)
            reduced[type] += (wide)dual[row] * pooled(surrogate, rules_limits(rules, type), row);
    }
}

fine rule_surrogate_bound(struct rule_surrogate *surrogate, const struct residual *residual) {
    struct tableau *tableau = &surrogate->tableau;
    enum technique outer = budget_enter(tableau->budget, TECHNIQUE_SURROGATE);
    describe(surrogate, residual);
    round_duals(surrogate, tableau_solve(tableau));
    reduce_profits(surrogate);
    wide upper = (wide)residual->earned * surrogate->scale;
    for (int32_t row = 0; row < tableau->row_count; row++)
        upper += surrogate->dual[row] * surrogate->limit[row];
    for (int32_t column = 0; column < tableau->column_count; column++) {
        wide reduced = surrogate->reduced[column];
        upper += reduced * (int32_t)(reduced > 0 ? tableau->high : tableau->low)[column];
    }
    surrogate->upper = upper;
    budget_spend(tableau->budget, 200 + 15 * (int64_t)tableau->column_count);
    budget_leave(tableau->budget, outer);
    if (upper < 0) return INFEASIBLE_BOUND;
    if (upper >= (wide)INT64_MAX * surrogate->scale) return USELESS_BOUND;
    return fine_above(upper, surrogate->scale);
}

void rule_surrogate_fix(const struct rule_surrogate *surrogate, struct residual *residual,
                        int64_t target) {
    wide slack = surrogate->upper - (wide)target * surrogate->scale;
    for (int32_t item = 0; item < surrogate->problem->item_count; item++) {
        wide reduced = surrogate->reduced[item];
        int32_t open = residual->most[item] - residual->least[item];
        int32_t leeway = copies_affordable(slack, reduced, open);
        if (leeway == open) continue;
        if (reduced > 0)
            residual->least[item] = residual->most[item] - leeway;
        else
            residual->most[item] = residual->least[item] + leeway;
        COUNT(surrogate->tableau.budget, surrogate_fixings, 1);
    }
}

double rule_surrogate_price(const struct rule_surrogate *surrogate, int32_t resource) {
    double dual = (double)surrogate->dual[resource];
    return surrogate->scale > 0
               ? dual / (double)surrogate->scale
               : dual / surrogate->most_dual * (double)surrogate->problem->rules->largest;
}
