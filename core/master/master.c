#include "master/master.h"

#include <math.h>
#include <string.h>

bool master_open(struct budget *budget, const struct residual *residual, bool combined,
                 double tolerance, struct master *master) {
    const struct problem *problem = residual->problem;
    int64_t items = problem->item_count, knapsacks = problem->knapsack_count;
    *master = (struct master){.budget = budget,
                              .residual = residual,
                              .tolerance = tolerance,
                              .center = BUDGET_NEW(budget, double, items + 1),
                              .reduced_profits = BUDGET_NEW(budget, fine, items),
                              .bound = USELESS_BOUND,
                              .at_least = INFEASIBLE_BOUND,
                              .base = BUDGET_RAW(budget, int32_t, items),
                              .basis = {.item_slack = BUDGET_RAW(budget, bool, items),
                                        .shortfall = BUDGET_RAW(budget, bool, items),
                                        .group_slack = BUDGET_RAW(budget, bool, knapsacks),
                                        .loan = BUDGET_RAW(budget, bool, knapsacks)},
                              .box = tuning.first_box,

                              .first_order.spare = BUDGET_NEW(budget, double, 2 * knapsacks),
                              .duals = BUDGET_NEW(budget, double, items + 1),
                              .usage = BUDGET_NEW(budget, double, items),
                              .group_dual = BUDGET_NEW(budget, double, knapsacks)};
    return pricing_open(budget, residual, combined, tolerance, &master->pricing) &&
           columns_open(budget, problem->weight, &master->columns) && master->center &&
           master->reduced_profits && master->base && master->basis.item_slack &&
           master->basis.shortfall && master->basis.group_slack && master->basis.loan &&
           master->duals && master->usage && master->group_dual && master->first_order.spare;
}

bool master_open_near(const struct residual *residual, const struct master *other,
                      const double *center, struct master *master) {
    if (!master_open(other->budget, residual, false, other->tolerance, master)) return false;
    memcpy(master->center, center, (size_t)residual->problem->item_count * sizeof *center);
    filler_learn(&master->pricing.filler, residual->problem, other->pricing.filler.blends);
    master->pricing.effort = other->pricing.effort;
    return true;
}

bool master_try(struct master *master, const double *multipliers) {
    struct pricing *pricing = &master->pricing;
    if (!pricing_evaluate(pricing, multipliers)) return false;
    if (pricing->bound >= master->bound && master->bound != USELESS_BOUND) return true;
    master->bound = pricing->bound;
    if (pricing->bound == INFEASIBLE_BOUND && !master->residual->problem->rules) return true;
    int64_t step = pricing->bound == USELESS_BOUND ? 0 : FINE_UNIT / pricing->scale;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++) {
        master->center[item] = fmax(0, fmin(multipliers[item], (double)pricing->ceiling[item]));
        master->reduced_profits[item] = (fine)pricing->reduced_profits[item] * step;
        if (!master->based) master->base[item] = pricing->selection[item];
    }
    master->center[master->residual->problem->item_count] =
        (double)pricing->count_multiplier / (double)pricing->scale;
    if (master->improved) master->improved(master, master->context);
    return true;
}

double master_typical_multiplier(const struct master *master) {
    const struct problem *problem = master->residual->problem;
    double total = 0, count = 0, count_multiplier = master->center[problem->item_count];
    for (int32_t row = 0; row < problem->item_count; row++) {
        if (master->pricing.supply[row] == 0) continue;
        int64_t profit = problem->rules ? problem->rules->largest : problem->profit[row];
        total += fmax(0, master->center[row] - count_multiplier) + 0.01 * (double)profit;
        count++;
    }
    return count > 0 ? total / count : 1;
}

static bool outside_limits(const struct residual *residual, int32_t item, int32_t copies) {
    return copies < residual->least[item] ||
           (copies > residual->most[item] && residual->most[item] > 0);
}

int32_t master_base_faults(const struct master *master) {
    int32_t faults = 0;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++)
        faults += outside_limits(master->residual, item, master->base[item]);
    return faults;
}

bool master_allows(const struct master *master, const struct column *selection,
                   int32_t base_faults) {
    const struct pick *picks = columns_picks(&master->columns, selection);
    for (int32_t at = 0; at < selection->pick_count; at++) {
        int32_t item = picks[at].item, base = master->base[item];
        base_faults += outside_limits(master->residual, item, base + picks[at].copies) -
                       outside_limits(master->residual, item, base);
    }
    return base_faults == 0;
}

bool master_reached(const struct master *master, struct master_goal goal) {
    return master->bound < goal.cutoff || master->bound == INFEASIBLE_BOUND ||
           (goal.done && *goal.done) || (goal.enough && master->at_least >= goal.enough) ||
           (double)(master->bound - master->at_least) <= master->tolerance * (double)master->bound;
}

bool master_goes_on(const struct master *master, struct master_goal goal, int64_t started) {
    return !master_reached(master, goal) && !budget_stopped(master->budget) &&
           (!goal.work_limit || master->budget->work - started < goal.work_limit);
}

int32_t master_row_count(const struct master *master) {
    int32_t rows = master->residual->group_count;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++)
        rows += master->pricing.supply[item] > 0;
    return rows;
}

static int64_t pattern_cost(const struct residual *residual, const struct pick *picks,
                            int32_t count, int32_t group) {
    const struct rules *rules = residual->problem->rules;
    if (!rules) return 0;
    int32_t knapsack = residual_group_knapsack(residual, group);
    int64_t cost = filling_entry_cost(&residual->filling, knapsack);
    for (const struct pick *pick = picks; pick < picks + count; pick++) {
        struct terms terms;
        if (rules_terms(rules, pick->item, rules->type_of[knapsack], &terms))
            cost += pick->copies * terms.loss;
    }
    return cost;
}

double master_gain(const struct master *master, const struct pick *picks, int32_t count,
                   int32_t group) {
    double count_multiplier = master->duals[master->residual->problem->item_count];
    double gain =
        -master->group_dual[group] - (double)pattern_cost(master->residual, picks, count, group);
    for (int32_t at = 0; at < count; at++)
        gain += picks[at].copies * (master->duals[picks[at].item] - count_multiplier);
    return gain;
}

bool master_add_pattern(struct master *master, const struct pick *picks, int32_t count,
                        int32_t group) {
    if (!master->residual->problem->rules)
        return columns_add(&master->columns, picks, count, false);
    return columns_add_to_group(&master->columns, picks, count, group,
                                pattern_cost(master->residual, picks, count, group));
}

bool master_add_selection(struct master *master, const int32_t *copies, double threshold) {
    const struct residual *residual = master->residual;
    struct pick *changes = BUDGET_RAW(master->budget, struct pick, residual->problem->item_count);
    if (!changes) return false;
    int32_t count = 0;
    double gain = -master->selection_dual;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t change = copies[item] - master->base[item];
        if (change == 0 || residual->most[item] == 0) continue;
        changes[count++] = (struct pick){item, change};
        gain += change * ((double)(residual->problem->profit[item] + master->pricing.shift) -
                          master->duals[residual_leader(residual, item)]);
    }
    master->based = true;
    return gain > threshold && columns_add(&master->columns, changes, count, true);
}
