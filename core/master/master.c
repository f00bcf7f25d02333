#include "master/master.h"

#include "master/mix.h"
#include "master/program.h"

#include <math.h>
#include <string.h>

enum { MOST_FAILURES = 6, SMOOTHED_POINTS = 3, MOST_IDLE = 5, MOST_IDLE_IN_A_STALL = 30 };
#define FIRST_BOX 0.01
#define WIDEST_BOX 1e9

bool master_open(struct budget *budget, const struct scope *scope, bool pooled, double tolerance,
                 struct master *master) {
    const struct problem *problem = scope->problem;
    int64_t items = problem->item_count, bins = problem->bin_count;
    *master = (struct master){.budget = budget,
                              .scope = scope,
                              .tolerance = tolerance,
                              .center = BUDGET_NEW(budget, double, items + 1),
                              .margins = BUDGET_NEW(budget, fine, items),
                              .bound = USELESS_BOUND,
                              .at_least = INFEASIBLE_BOUND,
                              .base = BUDGET_RAW(budget, int32_t, items),
                              .basis = {.item_slack = BUDGET_RAW(budget, bool, items),
                                        .shortfall = BUDGET_RAW(budget, bool, items),
                                        .group_slack = BUDGET_RAW(budget, bool, bins),
                                        .loan = BUDGET_RAW(budget, bool, bins)},
                              .box = FIRST_BOX,
                              .prices = BUDGET_NEW(budget, double, items + 1),
                              .usage = BUDGET_NEW(budget, double, items),
                              .group_price = BUDGET_NEW(budget, double, bins)};
    return oracle_open(budget, scope, pooled, tolerance, &master->oracle) &&
           columns_open(budget, problem->weight, &master->columns) && master->center &&
           master->margins && master->base && master->basis.item_slack && master->basis.shortfall &&
           master->basis.group_slack && master->basis.loan && master->prices && master->usage &&
           master->group_price;
}

bool master_try(struct master *master, const double *prices) {
    struct oracle *oracle = &master->oracle;
    if (!oracle_evaluate(oracle, prices)) return false;
    if (oracle->bound >= master->bound && master->bound != USELESS_BOUND) return true;
    master->bound = oracle->bound;
    if (oracle->bound == INFEASIBLE_BOUND) return true;
    int64_t step = oracle->bound == USELESS_BOUND ? 0 : FINE_UNIT / oracle->scale;
    for (int32_t item = 0; item < master->scope->problem->item_count; item++) {
        master->center[item] = fmax(0, fmin(prices[item], (double)oracle_ceiling(oracle, item)));
        master->margins[item] = (fine)oracle->margins[item] * step;
        if (!master->based) master->base[item] = oracle->selection[item];
    }
    master->center[master->scope->problem->item_count] =
        (double)oracle->levy / (double)oracle->scale;
    if (master->improved) master->improved(master, master->context);
    return true;
}

/* Adds the oracle's selection, if it gains more than `threshold` at the LP's prices. */
static bool add_selection(struct master *master, double threshold) {
    const struct scope *scope = master->scope;
    struct pick *changes = BUDGET_RAW(master->budget, struct pick, scope->problem->item_count);
    if (!changes) return false;
    int32_t count = 0;
    double gain = -master->pool_price;
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        int32_t change = master->oracle.selection[item] - master->base[item];
        if (change == 0 || scope->most[item] == 0) continue;
        changes[count++] = (struct pick){item, change};
        gain += change * ((double)(scope->problem->profit[item] + master->oracle.bonus) -
                          master->prices[item]);
    }
    master->based = true;
    return gain > threshold && columns_add(&master->columns, changes, count, true);
}

/* Evaluates the prices, and returns how many columns it added. */
static int32_t price(struct master *master, const double *prices, double threshold) {
    budget_mark mark = budget_take_mark(master->budget);
    int32_t added = 0;
    double levy = master->prices[master->scope->problem->item_count];
    if (master_try(master, prices) && master->bound != INFEASIBLE_BOUND) {
        for (int32_t group = 0; group < master->scope->group_count; group++) {
            const struct knapsack_answer *pattern = &master->oracle.patterns[group];
            double gain = -master->group_price[group];
            for (int32_t at = 0; at < pattern->pick_count; at++)
                gain +=
                    pattern->picks[at].copies * (master->prices[pattern->picks[at].item] - levy);
            added += gain > threshold &&
                     columns_add(&master->columns, pattern->picks, pattern->pick_count, false);
        }
        added += add_selection(master, threshold);
    }
    budget_release(master->budget, mark);
    return added;
}

/* Prices at several points between the center and the LP's prices, since the oracle is cheap. */
static int32_t generate(struct master *master, double *between) {
    int32_t items = master->scope->problem->item_count, added = 0;
    double threshold = 1e-9 * program_typical_price(master);
    for (int point = SMOOTHED_POINTS; point > 0; point--) {
        double share = ldexp(1, -point);
        for (int32_t item = 0; item <= items; item++)
            between[item] =
                master->center[item] + share * (master->prices[item] - master->center[item]);
        added += price(master, between, threshold);
    }
    return added + price(master, master->prices, threshold);
}

static bool reached(const struct master *master, struct master_goal goal) {
    return master->bound < goal.cutoff || master->bound == INFEASIBLE_BOUND ||
           (goal.done && *goal.done) || (goal.enough && master->at_least >= goal.enough) ||
           (double)(master->bound - master->at_least) <= master->tolerance * (double)master->bound;
}

/* The LP is optimal inside its box, yet the ends are apart. False if nothing is left to try. */
static bool loosen(struct master *master, bool moved) {
    if (!master->oracle.exact) return oracle_sharpen(&master->oracle);
    if (master->box < WIDEST_BOX) {
        master->box *= moved ? 2 : 8;
        if (!moved) oracle_sharpen(&master->oracle);
        return true;
    }
    return moved || oracle_sharpen(&master->oracle);
}

/* Takes in a solution, and readies the next LP. False if nothing was left to try. Columns are kept
 * longer while the mix stalls, or the prices would circle among the corners of the box. */
static bool advance(struct master *master, struct master_goal goal, double *between) {
    fine bound = master->bound, at_least = master->at_least;
    mix_check(master);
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
    double *between = BUDGET_RAW(budget, double, master->scope->problem->item_count + 1);
    if (between) price(master, master->center, -INFINITY);
    master->based = true;
    if (master->scope->group_count == 0) master->at_least = master->bound;

    int failures = 0;
    while (!reached(master, goal) && !budget_stopped(budget) && failures < MOST_FAILURES &&
           (!goal.work_limit || budget->work - started < goal.work_limit)) {
        enum lp_outcome outcome = program_solve(master, failures);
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
