#include "bounds/root.h"

#include "bounds/linear.h"
#include "bounds/stopwatch.h"
#include "master/column_generation.h"
#include "master/first_order.h"
#include "master/primal_bound.h"
#include "master/volume.h"
#include "master/warm_start.h"
#include "packing/rounding.h"

#include <math.h>

static bool wants_combined(const struct root *root) {
    const struct run *run = root->run;
    return root->serves_combined && !run_converged(run, MKP_COMBINED);
}

/* The formula of column generation is never below the combined one at the same multipliers, so
 * either master's multipliers are a certificate. An item that fits nowhere is priced out of the
 * surrogate. */
static void on_improved(const struct master *master, void *context) {
    struct root *root = context;
    const struct problem *problem = root->run->problem;
    const struct pricing *pricing = &master->pricing;
    run_prove_at_most(root->run, root->method, master->bound);
    if (root->run->settings.certificate && pricing->scale <= problem->multiplier_scale) {
        for (int32_t item = 0; item < problem->item_count; item++)
            root->multipliers[item] =
                master->residual->most[item] > 0
                    ? min64(pricing->multipliers[item], problem->profit[item] * pricing->scale) *
                          (problem->multiplier_scale / pricing->scale)
                    : problem->profit[item] * problem->multiplier_scale;
        run_offer_multipliers(root->run, root->multipliers, master->bound);
    }
    root->converged = run_converged(root->run, root->method) && !wants_combined(root);
}

/* G's master narrows D too: from above by its bound, and from below by water filling. */
bool root_nears_combined(const struct root *root) {
    if (!wants_combined(root) || root->finished || budget_stopped(root->run->budget)) return false;
    const struct bracket *own = &root->run->bounds[root->method],
                         *combined = &root->run->bounds[MKP_COMBINED];
    double beyond = (double)(combined->value - combined->at_least - (own->value - own->at_least));
    return combined->value == own->value &&
           beyond < tuning.combined_near * root->run->settings.tolerance * (double)own->value;
}

static bool has_converged(const struct root *root) {
    return run_converged(root->run, root->method) && !root_nears_combined(root);
}

static void on_iterated(const struct master *master, void *context) {
    struct root *root = context;
    struct run *run = root->run;
    run_prove_at_least(run, root->method,
                       master->residual->classes ? primal_bound_on(master, root->method)
                                                 : master->at_least);
    if (!master->first_order.in_use && !problem_is_bulk(run->problem))
        rounding_offer(run, master, tuning.roundings_per_lp);
    else if (master->solves % tuning.rounds_per_rounding == 0)
        rounding_offer(run, master, 1);
    if (wants_combined(root) && run_converged(run, root->method))
        run_prove_at_least(run, MKP_COMBINED, primal_bound_on(master, MKP_COMBINED));
    root->converged = has_converged(root);
}

/* Patterns of weight classes are of no use to a master of items. */
static void follow(struct root *root, const struct master *guide) {
    struct master *master = &root->master;
    if (!guide->residual->classes) master_add_patterns(master, guide);
    const double *multipliers = guide->first_order.in_use ? guide->duals : guide->center;
    for (int32_t item = 0; item < root->run->problem->item_count; item++)
        master->center[item] = fmin(multipliers[residual_leader(guide->residual, item)],
                                    (double)master->pricing.ceiling[item]);
    root->warm = !first_order_suits(master);
    root->guide = guide;
}

void root_suggest_selection(struct root *root, const int32_t *selection, const struct root *guide) {
    struct master *master = &root->master;
    const struct problem *problem = root->run->problem;
    if (!first_order_suits(master)) return;
    bool guided = guide && guide->master.solved;
    int64_t room = problem->total_capacity;
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t copies = guided ? (int32_t)(guide->master.usage[item] + 0.01) : selection[item];
        master->base[item] = (int32_t)min64(min32(copies, master->residual->most[item]),
                                            room / problem->weight[item]);
        room -= master->base[item] * problem->weight[item];
    }
    if (guided) return;
    budget_mark mark = budget_take_mark(master->budget);
    master_add_selection(master, selection, -INFINITY);
    budget_release(master->budget, mark);
}

bool root_open(struct run *run, const struct residual *residual, mkp_method method,
               const struct root *guide, struct root *root) {
    const struct problem *problem = run->problem;
    struct master *master = &root->master;
    *root = (struct root){.run = run,
                          .method = method,
                          .multipliers = BUDGET_RAW(run->budget, int64_t, problem->item_count)};
    if (!root->multipliers || !master_open(run->budget, residual, method == MKP_COMBINED,
                                           run->settings.tolerance / 2, master))
        return false;
    if (run->settings.certificate) pricing_limit_scale(&master->pricing, problem->multiplier_scale);
    master->improved = on_improved;
    master->iterated = on_iterated;
    master->context = root;
    if (guide)
        follow(root, &guide->master);
    else
        linear_multipliers(problem, residual->most, master->center);
    return !budget_stopped(run->budget);
}

static bool warm_up(struct root *root, struct master_goal goal) {
    struct master *master = &root->master;
    if (!first_order_suits(master))
        return master_warm_up(master, root->run->bounds[root->method].at_least, goal);
    if (master->columns.count <= 1) master_add_packing(master, root->run->incumbent);
    first_order_start(master);
    if (root->guide && !root->guide->residual->classes) first_order_resume(master, root->guide);
    return true;
}

void root_solve(struct root *root, int64_t work_limit) {
    struct run *run = root->run;
    struct master *master = &root->master;
    struct bracket *bracket = &run->bounds[root->method];
    struct stopwatch watch = stopwatch_start(run, root->method);
    struct master_goal goal = {.work_limit = work_limit, .done = &root->converged};
    root->converged = has_converged(root);
    if (run_converged(run, root->method)) master->tolerance = run->settings.tolerance / 5;
    if (!root->warm) root->warm = warm_up(root, goal);
    if (root->warm && !root->finished) {
        int64_t started = run->budget->work;
        master_add_packing(master, run->incumbent);
        column_generation(master, goal);
        if (master->solved && problem_is_bulk(run->problem)) rounding_offer(run, master, 1);
        root->finished = run->budget->work - started < work_limit &&
                         !(root->serves_combined && run_converged(run, root->method) &&
                           master->tolerance > run->settings.tolerance / 4);
    }
    bracket->iterations += master->solves - root->solves_counted;
    bracket->columns += master->columns.generated - root->columns_counted;
    root->solves_counted = master->solves;
    root->columns_counted = master->columns.generated;
    stopwatch_stop(watch);
}
