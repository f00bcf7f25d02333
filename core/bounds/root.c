#include "bounds/root.h"

#include "bounds/linear.h"
#include "packing/rounding.h"

/* The formula of column generation is never below the combined one at the same prices, so either
 * master's prices are a certificate. An item that fits nowhere is priced out of the pool. */
static void on_improved(const struct master *master, void *context) {
    struct root *root = context;
    const struct problem *problem = root->run->problem;
    const struct oracle *oracle = &master->oracle;
    run_prove_at_most(root->run, root->method, master->bound);
    if (root->run->settings.certificate && oracle->scale <= problem->price_scale) {
        for (int32_t item = 0; item < problem->item_count; item++)
            root->prices[item] = master->scope->most[item] > 0
                                     ? oracle->prices[item] * (problem->price_scale / oracle->scale)
                                     : problem->profit[item] * problem->price_scale;
        run_offer_prices(root->run, root->prices, master->bound);
    }
    root->converged = run_converged(root->run, root->method);
}

static void on_iterated(const struct master *master, void *context) {
    struct root *root = context;
    run_prove_at_least(root->run, root->method, master->at_least);
    rounding_offer(root->run, master);
    root->converged = run_converged(root->run, root->method);
}

bool root_open(struct run *run, const struct scope *scope, mkp_method method,
               const struct root *guide, struct root *root) {
    const struct problem *problem = run->problem;
    struct master *master = &root->master;
    *root = (struct root){.run = run,
                          .method = method,
                          .prices = BUDGET_RAW(run->budget, int64_t, problem->item_count)};
    if (!root->prices || !master_open(run->budget, scope, method == MKP_COMBINED,
                                      run->settings.tolerance / 2, master))
        return false;
    if (run->settings.certificate) oracle_limit_scale(&master->oracle, problem->price_scale);
    master->improved = on_improved;
    master->iterated = on_iterated;
    master->context = root;
    if (guide) {
        master_add_patterns(master, &guide->master);
        master_seed(master, guide->master.center);
    } else {
        linear_prices(problem, master->center);
        master_seed(master, master->center);
    }
    return !budget_stopped(run->budget);
}

static struct master_goal goal_of(struct root *root, int64_t work_limit) {
    root->converged = run_converged(root->run, root->method);
    return (struct master_goal){.work_limit = work_limit, .done = &root->converged};
}

void root_warm_up(struct root *root, int64_t work_limit) {
    if (root->warm) return;
    master_warm_up(&root->master, root->run->bounds[root->method].at_least,
                   goal_of(root, work_limit));
    root->warm = true;
}

bool root_solve(struct root *root, int64_t work_limit) {
    struct master *master = &root->master;
    struct bracket *bracket = &root->run->bounds[root->method];
    master_add_packing(master, root->run->packing);
    bool finished = master_solve(master, goal_of(root, work_limit));
    run_prove_at_least(root->run, root->method, master->at_least);
    bracket->iterations += master->solves - root->solves_counted;
    bracket->columns += master->columns.generated - root->columns_counted;
    root->solves_counted = master->solves;
    root->columns_counted = master->columns.generated;
    return finished;
}
