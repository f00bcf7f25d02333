#include "bounds/rule_root.h"

#include "master/column_generation.h"
#include "master/rule_columns.h"
#include "master/volume.h"
#include "packing/priced_greedy.h"
#include "packing/ruin_recreate.h"

#include <math.h>
#include <string.h>

#define MOST_WORK (INT64_C(1) << 50)

/* A bound below 1 proves that no packing exists, and is kept as 0. */
static void record_bound(const struct master *master, void *context) {
    struct run *run = ((struct rule_root *)context)->run;
    const struct pricing *pricing = &master->pricing;
    fine bound = master->bound < 0 ? 0 : master->bound;
    if (bound >= run->multipliers_value) return;
    for (int32_t item = 0; item < run->problem->item_count; item++)
        run->multipliers[item] =
            pricing->multipliers[item] * (run->problem->multiplier_scale / pricing->scale);
    run->multipliers_value = bound;
    run_prove_at_most(run, MKP_COLUMN_GENERATION, bound);
}

static void try_prices(struct rule_root *root, double *prices) {
    const struct problem *problem = root->run->problem;
    fine before = root->master.bound;
    for (int32_t item = 0; item < problem->item_count; item++)
        prices[item] = fmin(prices[item], (double)problem->rules->penalty);
    budget_mark mark = budget_take_mark(root->run->budget);
    master_try(&root->master, prices);
    budget_release(root->run->budget, mark);
    if (!root->prices || root->master.bound < before) root->prices = prices;
}

/* At the surrogate's prices, this blend bounds each knapsack as well as the surrogate does. */
static void blend_by_surrogate(const struct rule_root *root) {
    const struct problem *problem = root->run->problem;
    double *blend = root->master.pricing.filler.blends;
    for (int32_t type = 0; type < problem->type_count; type++)
        for (int32_t resource = 0; resource < problem->rules->resource_count; resource++)
            *blend++ = 1 + (double)root->surrogate.dual[resource] *
                               (double)rules_limits(problem->rules, type)[resource];
}

/* For each resource, and then for each item. Allocates from the budget. */
static double *price_by_surrogate(struct rule_root *root) {
    const struct problem *problem = root->run->problem;
    int32_t resources = problem->rules->resource_count;
    double *prices =
        BUDGET_NEW(root->run->budget, double, (int64_t)resources + problem->item_count + 1);
    if (!prices || !rule_surrogate_open(root->run->budget, problem, &root->surrogate)) return NULL;
    fine bound = rule_surrogate_bound(&root->surrogate, &root->residual);
    run_prove_optimum_at_most(root->run, max64(0, fine_floor(bound)));
    for (int32_t resource = 0; resource < resources; resource++) {
        prices[resource] = rule_surrogate_price(&root->surrogate, resource);
        for (int32_t item = 0; item < problem->item_count; item++)
            prices[resources + item] +=
                prices[resource] * (double)rules_uses(problem->rules, item)[resource];
    }
    blend_by_surrogate(root);
    return prices;
}

bool rule_root_open(struct run *run, struct rule_root *root) {
    const struct problem *problem = run->problem;
    struct budget *budget = run->budget;
    *root =
        (struct rule_root){.run = run, .greedy = BUDGET_RAW(budget, int32_t, problem->copy_count)};
    run->bounds[MKP_COLUMN_GENERATION].reported = true;
    run_offer_packing(run, run->incumbent);
    if (!root->greedy || !residual_open(budget, problem, &root->residual) ||
        !master_open(budget, &root->residual, false, run->settings.tolerance, &root->master))
        return false;
    root->master.improved = record_bound;
    root->master.context = root;
    double *pooled = price_by_surrogate(root);
    struct resource_prices prices;
    if (!pooled || !resource_prices_find(budget, &root->residual.filling, pooled, &prices))
        return false;
    priced_greedy(budget, &prices, root->greedy);
    const int32_t *first = packing_within_needs(budget, problem, root->greedy);
    if (!first) return false;
    run_offer_packing(run, first);
    try_prices(root, pooled + problem->rules->resource_count);
    try_prices(root, prices.of_item);
    return true;
}

/* The master's tolerance is relative to a bound with the offset. */
static void set_tolerance(struct rule_root *root) {
    const struct run *run = root->run;
    double bound = (double)run->bounds[MKP_COLUMN_GENERATION].value / FINE_UNIT;
    double size = fmax(1, fabs(bound - (double)run->problem->rules->offset));
    root->master.tolerance = 0.9 * run->settings.tolerance * fmin(1, size / fmax(1, bound));
}

static void adopt_multipliers(struct rule_root *root) {
    const struct master *master = &root->master;
    for (int32_t item = 0; item < root->run->problem->item_count; item++) {
        double multiplier = master->center[item];
        bool capped = multiplier >= (double)master->pricing.ceiling[item];
        root->prices[item] = capped ? fmax(root->prices[item], multiplier) : multiplier;
    }
}

void rule_root_bound(struct rule_root *root, int64_t work, bool to_tolerance) {
    struct run *run = root->run;
    struct master *master = &root->master;
    if (root->finished) return;
    set_tolerance(root);
    int64_t work_before = run->budget->work;
    double started = budget_elapsed(run->budget);
    struct master_goal goal = {.cutoff = fine_of(to_tolerance ? 1 : run->lower_bound + 1),
                               .work_limit = work};
    bool by_volume = volume_suits(&root->residual);
    bool small = master_row_count(master) <=
                 (by_volume ? tuning.rule_lp_rows_by_volume : tuning.rule_lp_rows);
    if (!root->warm || (!small && !to_tolerance)) {
        fine floor = master->bound -
                     (master->bound - fine_of(run->lower_bound)) / (run->lower_bound > 0 ? 1 : 20);
        bool was_warm = root->warm;
        root->warm = master_warm_up(master, floor, goal);
        root->finished = by_volume && !small && !to_tolerance && was_warm && root->warm;
    }
    if (root->warm && (small || to_tolerance)) {
        int64_t before = run->budget->work;
        if (!to_tolerance && run->problem->rules->largest < tuning.coarse_profits)
            goal.enough = fine_of(run->upper_bound) - FINE_UNIT / 1000;
        rule_columns_from_packing(master, run->lower_bound > 0 ? run->incumbent : root->greedy);
        column_generation(master, goal);
        root->finished = master_reached(master, goal) || run->budget->work - before < work;
    }
    root->bounding_work += run->budget->work - work_before;
    adopt_multipliers(root);
    struct bracket *bracket = &run->bounds[MKP_COLUMN_GENERATION];
    bracket->seconds += budget_elapsed(run->budget) - started;
    bracket->iterations = master->solves;
    bracket->columns = master->columns.generated;
}

static const int32_t *best_start(const struct rule_root *root) {
    return root->run->lower_bound > 0 && root->searches > 0 ? root->run->incumbent : root->greedy;
}

static void search_locally(struct rule_root *root, struct recreation plan) {
    struct run *run = root->run;
    plan.blends = root->master.pricing.filler.blends;
    plan.seed = root->searches++;
    if (tuning.use_local_search && run_goes_on(run)) ruin_recreate(run, plan);
}

void rule_root_pack(struct rule_root *root, const int32_t *start, int64_t work) {
    search_locally(root, (struct recreation){.multipliers = root->prices,
                                             .start = start ? start : best_start(root),
                                             .work_limit = work});
}

void rule_root_pack_first(struct rule_root *root, int64_t work) {
    const struct problem *problem = root->run->problem;
    bool costly = false;
    for (int32_t type = 0; type < problem->type_count; type++)
        costly |= problem->rules->cost[type] > 0;
    if (costly)
        search_locally(
            root, (struct recreation){.multipliers = root->prices, .work_limit = work / 2 + 1});
    rule_root_pack(root, NULL, work);
}

void rule_root_pack_within(struct rule_root *root, const struct residual *residual,
                           const double *sizes, int64_t work) {
    search_locally(root, (struct recreation){.multipliers = sizes,
                                             .start = best_start(root),
                                             .within = residual,
                                             .work_limit = work});
}

bool rule_root_has_room(const struct rule_root *root) {
    const struct run *run = root->run;
    double pairs = (double)run->problem->item_count * run->problem->knapsack_count;
    return pairs * tuning.tree_bytes_per_pair < (double)budget_room(run->budget);
}

int64_t rule_root_first_work(const struct rule_root *root) {
    int64_t items = root->run->problem->item_count, copies = root->run->problem->copy_count;
    return min64(tuning.solve_work,
                 100 * copies + (1 + items) * min64(tuning.rule_round_work, 1000 * copies + 1));
}

/* The mix that ended the search was only an estimate, from a perturbed LP. */
static bool prove_convergence(struct rule_root *root) {
    struct run *run = root->run;
    struct master *master = &root->master;
    struct master_goal goal = {.cutoff = fine_of(1)};
    set_tolerance(root);
    master->proves_mix = true;
    master->at_least = fine_of(run->lower_bound);
    if (!master_reached(master, goal)) {
        rule_columns_prove(master);
        column_generation(master, goal);
    }
    if (run->upper_bound > 0) run_prove_at_least(run, MKP_COLUMN_GENERATION, master->at_least);
    return run->upper_bound == 0 || master_reached(master, goal);
}

bool rule_root_converge(struct rule_root *root) {
    struct run *run = root->run;
    rule_root_pack_first(root, rule_root_first_work(root) / 2 + 1);
    for (int64_t work = rule_root_first_work(root); !root->finished && !budget_stopped(run->budget);
         work = min64(2 * work, MOST_WORK)) {
        rule_root_bound(root, work, true);
        if (!root->finished) rule_root_pack(root, NULL, work / 2 + 1);
    }
    return prove_convergence(root);
}
