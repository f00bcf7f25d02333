#include "master/column_generation.h"

#include "master/first_order.h"
#include "master/primal_bound.h"
#include "master/restricted_master.h"
#include "master/rule_columns.h"

#include <math.h>

#define WIDEST_BOX 1e9

/* Evaluates the multipliers, and returns how many columns it added. */
static int32_t price(struct master *master, const double *multipliers, double threshold) {
    budget_mark mark = budget_take_mark(master->budget);
    int32_t added = 0;
    if (master_try(master, multipliers) && master->bound != INFEASIBLE_BOUND) {
        for (int32_t group = 0; group < master->residual->group_count; group++) {
            const struct knapsack_answer *pattern = &master->pricing.patterns[group];
            added += master_gain(master, pattern->picks, pattern->pick_count, group) > threshold &&
                     master_add_pattern(master, pattern->picks, pattern->pick_count, group);
        }
        if (master->residual->problem->rules) added += rule_columns_add_disjoint(master, threshold);
        added += master_add_selection(master, master->pricing.selection, threshold);
    }
    budget_release(master->budget, mark);
    return added;
}

static double total_of(const struct master *master, const double *multipliers) {
    double total = 0;
    for (int32_t row = 0; row < master->residual->problem->item_count; row++)
        total += master->pricing.supply[row] * fmax(0, multipliers[row]);
    return total;
}

/* Halves the way from the duals to the center so many times. */
static void smooth(const struct master *master, int halvings, double *between) {
    double share = ldexp(1, -halvings);
    for (int32_t item = 0; item <= master->residual->problem->item_count; item++)
        between[item] = master->center[item] + share * (master->duals[item] - master->center[item]);
}

/* Prices at several points between the center and the duals (smoothing), since pricing is cheap. */
static int32_t generate(struct master *master, double *between) {
    int32_t added = 0;
    double threshold = 1e-9 * master_typical_multiplier(master);
    for (int point = tuning.smoothed_points; point > 0; point--) {
        smooth(master, point, between);
        added += price(master, between, threshold);
    }
    return added + price(master, master->duals, threshold);
}

/* The same, with each point stretched to the center's total. */
static int32_t generate_on_scale(struct master *master, double *between) {
    int32_t added = 0;
    double threshold = 1e-9 * master_typical_multiplier(master);
    for (int point = tuning.smoothed_points; point >= 0; point--) {
        smooth(master, point, between);
        double stretch = total_of(master, master->center) / (total_of(master, between) + 1e-300);
        for (int32_t item = 0; item < master->residual->problem->item_count; item++)
            between[item] *= stretch;
        added += price(master, between, threshold);
    }
    return added;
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
    (master->residual->problem->rules ? rule_columns_appraise : primal_bound_update)(master);
    if (master->iterated) master->iterated(master, master->context);
    if (master_reached(master, goal)) return true;
    bool rose = (double)(master->at_least - at_least) > master->tolerance * (double)bound;
    columns_purge(&master->columns, rose ? tuning.column_idle : tuning.column_idle_in_stall);
    return generate(master, between) > 0 || loosen(master, master->bound < bound);
}

static void iterate_simplex(struct master *master, struct master_goal goal, int64_t started) {
    double *between = BUDGET_RAW(master->budget, double, master->residual->problem->item_count + 1);
    if (between) price(master, master->center, -INFINITY);
    master->based = true;
    if (master->residual->group_count == 0) master->at_least = master->bound;
    for (int failures = 0;
         master_goes_on(master, goal, started) && failures < tuning.lp_failures;) {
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
}

void column_generation(struct master *master, struct master_goal goal) {
    struct budget *budget = master->budget;
    enum technique outer = budget_enter(budget, TECHNIQUE_MASTER);
    budget_mark mark = budget_take_mark(budget);
    int64_t started = budget->work;
    if (master->first_order.in_use) first_order_iterate(master, goal, started);
    if (!master->first_order.in_use) iterate_simplex(master, goal, started);
    budget_release(budget, mark);
    budget_leave(budget, outer);
}

void column_generation_on_scale(struct master *master, fine profit) {
    struct budget *budget = master->budget;
    enum technique outer = budget_enter(budget, TECHNIQUE_MASTER);
    budget_mark mark = budget_take_mark(budget);
    double *between = BUDGET_RAW(budget, double, master->residual->problem->item_count + 1);
    master->box = tuning.scaled_box;
    if (between) price(master, master->center, -INFINITY);
    master->based = true;
    for (int round = 0, failures = 0; round < tuning.scaled_rounds && master->bound >= profit &&
                                      failures < tuning.lp_failures && !budget_stopped(budget);
         round++) {
        fine before = master->bound;
        if (restricted_master_solve(master, failures) != LP_OPTIMAL) {
            master->basis.valid = false;
            failures++;
            continue;
        }
        primal_bound_update(master);
        columns_purge(&master->columns, tuning.column_idle);
        if (generate_on_scale(master, between) == 0 &&
            (double)(before - master->bound) <= tuning.scaled_progress * (double)(before - profit))
            break;
    }
    master->bound = master->bound < profit ? INFEASIBLE_BOUND : profit;
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
