#include "bounds/root.h"

#include "bounds/linear.h"
#include "bounds/stopwatch.h"
#include "master/column_generation.h"
#include "master/volume.h"
#include "master/warm_start.h"
#include "packing/rounding.h"

#include <string.h>

/* The formula of column generation is never below the combined one at the same multipliers, so
 * either master's multipliers are a certificate. An item that fits nowhere is priced out of the
 * pool. */
static void on_improved(const struct master *master, void *context) {
    struct root *root = context;
    const struct problem *problem = root->run->problem;
    const struct pricing *pricing = &master->pricing;
    run_prove_at_most(root->run, root->method, master->bound);
    if (root->run->settings.certificate && pricing->scale <= problem->multiplier_scale) {
        for (int32_t item = 0; item < problem->item_count; item++)
            root->multipliers[item] =
                master->residual->most[item] > 0
                    ? pricing->multipliers[item] * (problem->multiplier_scale / pricing->scale)
                    : problem->profit[item] * problem->multiplier_scale;
        run_offer_multipliers(root->run, root->multipliers, master->bound);
    }
    root->converged = run_converged(root->run, root->method);
}

static void on_iterated(const struct master *master, void *context) {
    struct root *root = context;
    run_prove_at_least(root->run, root->method, master->at_least);
    rounding_offer(root->run, master, tuning.roundings_per_lp);
    root->converged = run_converged(root->run, root->method);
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
    if (guide) {
        master_add_patterns(master, &guide->master);
        memcpy(master->center, guide->master.center, (size_t)problem->item_count * sizeof(double));
        root->warm = true;
    } else {
        linear_multipliers(problem, master->center);
    }
    return !budget_stopped(run->budget);
}

void root_solve(struct root *root, int64_t work_limit) {
    struct run *run = root->run;
    struct master *master = &root->master;
    struct bracket *bracket = &run->bounds[root->method];
    struct stopwatch watch = stopwatch_start(run, root->method);
    struct master_goal goal = {.work_limit = work_limit, .done = &root->converged};
    root->converged = run_converged(run, root->method);
    if (!root->warm) root->warm = master_warm_up(master, bracket->at_least, goal);
    if (root->warm && !root->failed) {
        int64_t started = run->budget->work;
        master_add_packing(master, run->incumbent);
        column_generation(master, goal);
        run_prove_at_least(run, root->method, master->at_least);
        root->failed = run->budget->work - started < work_limit;
    }
    bracket->iterations += master->solves - root->solves_counted;
    bracket->columns += master->columns.generated - root->columns_counted;
    root->solves_counted = master->solves;
    root->columns_counted = master->columns.generated;
    stopwatch_stop(watch);
}
