#include "search/node.h"

#include "packing/cover.h"
#include "packing/rounding.h"
#include "search/count.h"
#include "search/pool.h"
#include "search/reduce.h"

#include <math.h>

enum { WORK_PER_OPTION = 1000, MOST_OPTIONS = 200000, WORK_PER_MASTER_ROW = 20000000 };
#define PRECISION 0.02 /* of a bound, in steps of profit */
#define BOX 0.05

static void start_from(struct master *master, const struct master *parent) {
    double bonus = (double)(master->oracle.bonus - parent->oracle.bonus);
    for (int32_t item = 0; item <= master->scope->problem->item_count; item++)
        master->center[item] = parent->center[item] + bonus;
}

bool node_bound(struct run *run, struct node *node, const struct master *parent, bool alike,
                int64_t target) {
    struct master *master = &node->master;
    target = node_target(run, target);
    double tolerance = fmax(1e-9, fmin(1e-6, PRECISION / (double)target));
    if (count_narrow(run->budget, &node->scope) < 0 ||
        !pool_narrow(run->budget, &node->scope, target) ||
        !master_open(run->budget, &node->scope, false, tolerance, master) ||
        (alike && !master_inherit(master, parent)))
        return false;
    struct master_goal goal = {.cutoff = fine_of(target),
                               .work_limit =
                                   WORK_PER_MASTER_ROW * (int64_t)node->scope.problem->item_count};
    start_from(master, parent);
    if (!alike) master_add_patterns(master, parent);
    if (!alike && node->scope.earned == 0) master_warm_up(master, fine_of(target - 1), goal);
    master->box = BOX;
    master_solve(master, goal);
    if (master->solved && !node_cut_off(run, node, target)) rounding_offer(run, master, 1);
    return !node_cut_off(run, node, target) && !budget_stopped(run->budget);
}

/* The best prices, but with no piece that may be left out priced above what it earns. */
static double *listing_prices(const struct node *node) {
    const struct scope *scope = &node->scope;
    int32_t items = scope->problem->item_count;
    double *prices = BUDGET_RAW(node->master.budget, double, items + 1);
    for (int32_t item = 0; prices && item <= items; item++) {
        prices[item] = node->master.center[item];
        if (item < items && scope->least[item] < scope->most[item])
            prices[item] = fmin(prices[item],
                                (double)(scope->problem->profit[item] + node->master.oracle.bonus));
    }
    return prices;
}

bool node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit) {
    struct budget *budget = run->budget;
    struct oracle *oracle = &node->master.oracle;
    budget_mark mark = budget_take_mark(budget);
    target = node_target(run, target);
    int64_t waste =
        min64(count_narrow(budget, &node->scope), reduce_most_waste(budget, &node->scope, target));
    bool closed = waste < 0;
    const double *prices = closed ? NULL : listing_prices(node);
    if (prices && oracle_evaluate(oracle, prices)) {
        struct listing_limits limits = {
            target, waste, (int32_t)min64(work_limit / WORK_PER_OPTION + 1, MOST_OPTIONS)};
        struct listing listing;
        closed = oracle->bound < fine_of(target) || (listing_build(oracle, limits, &listing) &&
                                                     cover_search(run, &listing, work_limit));
    }
    budget_release(budget, mark);
    return closed || node_cut_off(run, node, target);
}

bool node_choice(const struct node *node, struct choice *choice) {
    const struct scope *scope = &node->scope;
    int32_t *copies = BUDGET_RAW(node->master.budget, int32_t, scope->problem->item_count);
    for (int32_t item = 0; copies && item < scope->problem->item_count; item++)
        copies[item] = max32(scope->least[item], (int32_t)lround(node->master.usage[item]));
    return copies && choice_of_copies(node->master.budget, scope, copies, choice);
}
