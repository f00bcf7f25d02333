#include "search/node.h"

#include "packing/rounding.h"
#include "search/cardinality_fixing.h"
#include "search/exact_cover.h"
#include "search/reductions.h"
#include "search/surrogate_fixing.h"

#include <math.h>

enum { WORK_PER_PATTERN = 1000, MOST_PATTERNS = 200000, WORK_PER_MASTER_ROW = 20000000 };
#define PRECISION 0.02 /* of a bound, in steps of profit */
#define BOX 0.05

static void start_from(struct master *master, const struct master *parent) {
    double shift = (double)(master->pricing.shift - parent->pricing.shift);
    for (int32_t item = 0; item <= master->residual->problem->item_count; item++)
        master->center[item] = parent->center[item] + shift;
}

bool node_bound(struct run *run, struct node *node, const struct master *parent, bool alike,
                int64_t target) {
    struct master *master = &node->master;
    target = node_target(run, target);
    double tolerance = fmax(1e-9, fmin(1e-6, PRECISION / (double)target));
    if (cardinality_fix(run->budget, &node->residual) < 0 ||
        !surrogate_fix(run->budget, &node->residual, target) ||
        !master_open(run->budget, &node->residual, false, tolerance, master) ||
        (alike && !master_inherit(master, parent)))
        return false;
    struct master_goal goal = {.cutoff = fine_of(target),
                               .work_limit = WORK_PER_MASTER_ROW *
                                             (int64_t)node->residual.problem->item_count};
    start_from(master, parent);
    if (!alike) master_add_patterns(master, parent);
    if (!alike && node->residual.earned == 0) master_warm_up(master, fine_of(target - 1), goal);
    master->box = BOX;
    master_solve(master, goal);
    if (master->solved && !node_cut_off(run, node, target)) rounding_offer(run, master, 1);
    return !node_cut_off(run, node, target) && !budget_stopped(run->budget);
}

/* The best multipliers, but with no copy that may be left out priced above what it earns. */
static double *enumeration_multipliers(const struct node *node) {
    const struct residual *residual = &node->residual;
    int32_t items = residual->problem->item_count;
    double *multipliers = BUDGET_RAW(node->master.budget, double, items + 1);
    for (int32_t item = 0; multipliers && item <= items; item++) {
        multipliers[item] = node->master.center[item];
        if (item < items && residual->least[item] < residual->most[item])
            multipliers[item] = fmin(multipliers[item], (double)(residual->problem->profit[item] +
                                                                 node->master.pricing.shift));
    }
    return multipliers;
}

bool node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit) {
    struct budget *budget = run->budget;
    struct pricing *pricing = &node->master.pricing;
    budget_mark mark = budget_take_mark(budget);
    target = node_target(run, target);
    int64_t waste = min64(cardinality_fix(budget, &node->residual),
                          reduce_most_waste(budget, &node->residual, target));
    bool closed = waste < 0;
    const double *multipliers = closed ? NULL : enumeration_multipliers(node);
    if (multipliers && pricing_evaluate(pricing, multipliers)) {
        struct enumeration_limits limits = {
            target, waste, (int32_t)min64(work_limit / WORK_PER_PATTERN + 1, MOST_PATTERNS)};
        struct enumeration enumeration;
        closed = pricing->bound < fine_of(target) ||
                 (enumerate_patterns(pricing, limits, &enumeration) &&
                  exact_cover_search(run, &enumeration, work_limit));
    }
    budget_release(budget, mark);
    return closed || node_cut_off(run, node, target);
}

bool node_selection(const struct node *node, struct selection *selection) {
    const struct residual *residual = &node->residual;
    int32_t *copies = BUDGET_RAW(node->master.budget, int32_t, residual->problem->item_count);
    for (int32_t item = 0; copies && item < residual->problem->item_count; item++)
        copies[item] = max32(residual->least[item], (int32_t)lround(node->master.usage[item]));
    return copies && selection_of_copies(node->master.budget, residual, copies, selection);
}
