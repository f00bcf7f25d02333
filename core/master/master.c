#include "master/master.h"

#include "master/primal_bound.h"
#include "master/restricted_master.h"

#include <math.h>
#include <string.h>

enum { MOST_FAILURES = 6, SMOOTHED_POINTS = 3, MOST_IDLE = 5, MOST_IDLE_IN_A_STALL = 30 };
#define FIRST_BOX 0.01
#define WIDEST_BOX 1e9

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
                              .box = FIRST_BOX,
                              .duals = BUDGET_NEW(budget, double, items + 1),
                              .usage = BUDGET_NEW(budget, double, items),
                              .group_dual = BUDGET_NEW(budget, double, knapsacks)};
    return pricing_open(budget, residual, combined, tolerance, &master->pricing) &&
           columns_open(budget, problem->weight, &master->columns) && master->center &&
           master->reduced_profits && master->base && master->basis.item_slack &&
           master->basis.shortfall && master->basis.group_slack && master->basis.loan &&
           master->duals && master->usage && master->group_dual;
}

bool master_try(struct master *master, const double *multipliers) {
    struct pricing *pricing = &master->pricing;
    if (!pricing_evaluate(pricing, multipliers)) return false;
    if (pricing->bound >= master->bound && master->bound != USELESS_BOUND) return true;
    master->bound = pricing->bound;
    if (pricing->bound == INFEASIBLE_BOUND) return true;
    int64_t step = pricing->bound == USELESS_BOUND ? 0 : FINE_UNIT / pricing->scale;
    for (int32_t item = 0; item < master->residual->problem->item_count; item++) {
        master->center[item] =
            fmax(0, fmin(multipliers[item], (double)pricing_ceiling(pricing, item)));
        master->reduced_profits[item] = (fine)pricing->reduced_profits[item] * step;
        if (!master->based) master->base[item] = pricing->selection[item];
    }
    master->center[master->residual->problem->item_count] =
        (double)pricing->count_multiplier / (double)pricing->scale;
    if (master->improved) master->improved(master, master->context);
    return true;
}

/* Adds the pricing's selection, if it gains more than `threshold` at the LP's multipliers. */
static bool add_selection(struct master *master, double threshold) {
    const struct residual *residual = master->residual;
    struct pick *changes = BUDGET_RAW(master->budget, struct pick, residual->problem->item_count);
    if (!changes) return false;
    int32_t count = 0;
    double gain = -master->selection_dual;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t change = master->pricing.selection[item] - master->base[item];
        if (change == 0 || residual->most[item] == 0) continue;
        changes[count++] = (struct pick){item, change};
        gain += change * ((double)(residual->problem->profit[item] + master->pricing.shift) -
                          master->duals[item]);
    }
    master->based = true;
    return gain > threshold && columns_add(&master->columns, changes, count, true);
}

/* Evaluates the multipliers, and returns how many columns it added. */
static int32_t price(struct master *master, const double *multipliers, double threshold) {
    budget_mark mark = budget_take_mark(master->budget);
    int32_t added = 0;
    double count_multiplier = master->duals[master->residual->problem->item_count];
    if (master_try(master, multipliers) && master->bound != INFEASIBLE_BOUND) {
        for (int32_t group = 0; group < master->residual->group_count; group++) {
            const struct knapsack_answer *pattern = &master->pricing.patterns[group];
            double gain = -master->group_dual[group];
            for (int32_t at = 0; at < pattern->pick_count; at++)
                gain += pattern->picks[at].copies *
                        (master->duals[pattern->picks[at].item] - count_multiplier);
            added += gain > threshold &&
                     columns_add(&master->columns, pattern->picks, pattern->pick_count, false);
        }
        added += add_selection(master, threshold);
    }
    budget_release(master->budget, mark);
    return added;
}

/* Multipliers at several points between the center and the LP's multipliers, since the pricing is
 * cheap. */
static int32_t generate(struct master *master, double *between) {
    int32_t items = master->residual->problem->item_count, added = 0;
    double threshold = 1e-9 * master_typical_multiplier(master);
    for (int point = SMOOTHED_POINTS; point > 0; point--) {
        double share = ldexp(1, -point);
        for (int32_t item = 0; item <= items; item++)
            between[item] =
                master->center[item] + share * (master->duals[item] - master->center[item]);
        added += price(master, between, threshold);
    }
    return added + price(master, master->duals, threshold);
}

static bool reached(const struct master *master, struct master_goal goal) {
    return master->bound < goal.cutoff || master->bound == INFEASIBLE_BOUND ||
           (goal.done && *goal.done) || (goal.enough && master->at_least >= goal.enough) ||
           (double)(master->bound - master->at_least) <= master->tolerance * (double)master->bound;
}

/* The LP is optimal inside its box, yet the ends are apart. False if nothing is left to try. */
static bool loosen(struct master *master, bool moved) {
    if (!master->pricing.exact) return pricing_sharpen(&master->pricing);
    if (master->box < WIDEST_BOX) {
        master->box *= moved ? 2 : 8;
        if (!moved) pricing_sharpen(&master->pricing);
        return true;
    }
    return moved || pricing_sharpen(&master->pricing);
}

/* Takes in a solution, and readies the next LP. False if nothing was left to try. Columns are kept
 * longer while the mix stalls, or the multipliers would circle among the corners of the box. */
static bool advance(struct master *master, struct master_goal goal, double *between) {
    fine bound = master->bound, at_least = master->at_least;
    primal_bound_update(master);
    if (master->iterated) master->iterated(master, master->context);
    if (reached(master, goal)) return true;
    bool rose = (double)(master->at_least - at_least) > master->tolerance * (double)bound;
    columns_purge(&master->columns, rose ? MOST_IDLE : MOST_IDLE_IN_A_STALL);
    return generate(master, between) > 0 || loosen(master, master->bound < bound);
}

bool master_solve(struct master *master, struct master_goal goal) {
    struct budget *budget = master->budget;
    int64_t started = budget->work;
    budget_mark mark = budget_take_mark(budget);
    double *between = BUDGET_RAW(budget, double, master->residual->problem->item_count + 1);
    if (between) price(master, master->center, -INFINITY);
    master->based = true;
    if (master->residual->group_count == 0) master->at_least = master->bound;

    int failures = 0;
    while (!reached(master, goal) && !budget_stopped(budget) && failures < MOST_FAILURES &&
           (!goal.work_limit || budget->work - started < goal.work_limit)) {
        enum lp_outcome outcome = restricted_master_solve(master, failures);
        master->solves++;
        if (outcome == LP_OPTIMAL && advance(master, goal, between)) {
            failures = 0;
            continue;
        }
        /* A solve that ran out of pivots may go on once; an "optimal" one may have been false. */
        if (outcome != LP_UNFINISHED || failures > 0) master->basis.valid = false;
        failures++;
    }
    budget_release(budget, mark);
    return reached(master, goal);
}
