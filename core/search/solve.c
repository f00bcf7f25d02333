/* Cheap rounds of packing and bounding come first, and settle most instances. What they leave goes
 * to the tree search, once the work spent so far makes its LPs affordable. */
#include "search/solve.h"

#include "bounds/bounds.h"
#include "bounds/root.h"
#include "model/known_optimum.h"
#include "packing/first_order_dive.h"
#include "packing/neighbourhood.h"
#include "packing/pack_selection.h"
#include "search/cardinality_split.h"
#include "search/reductions.h"
#include "search/surrogate_fixing.h"

#include <math.h>

#define MOST_WORK (INT64_C(1) << 50)

/* Few items are in doubt if the bound is to be reached, and local search does better for knowing
 * which. */
static void pack_at_bound(struct run *run, const struct residual *reduced, int64_t work_limit) {
    budget_mark mark = budget_take_mark(run->budget);
    struct residual residual;
    if (run_goes_on(run) && residual_clone(run->budget, reduced, &residual) &&
        surrogate_fix(run->budget, &residual, run->upper_bound))
        pack_best_selection(run, &residual, run->upper_bound, run->upper_bound, work_limit);
    budget_release(run->budget, mark);
}

/* With many large weights to every knapsack and next to no gap, masters can lower nothing, and
 * their pricing is at its dearest. What is missing is exact fills. */
static bool lacks_only_fills(const struct opening *opening, const struct residual *reduced,
                             const struct run *run, int64_t work) {
    const struct problem *problem = run->problem;
    double gap = (double)(run->upper_bound - run->lower_bound) / (double)run->upper_bound;
    bool even = reduced->total_room == problem->total_capacity &&
                2 * problem->capacity[0] >= problem->total_capacity / problem->knapsack_count;
    return opening->large_weights && opening->crowded && even &&
           opening_may_be_tight(run, opening) && gap < tuning.gap_of_fills && work <= MOST_WORK &&
           (double)work <
               tuning.solve_work * pow(problem->item_count / tuning.items_for_fills_only, 12);
}

static bool ready_for_tree(const struct opening *opening, const struct root *root, int64_t work) {
    const struct run *run = root->run;
    double rows = master_row_count(&root->master);
    if (work > MOST_WORK) return true;
    if (opening_surrogate_open(opening) && opening_may_be_tight(run, opening)) return false;
    double patience = 1;
    if (opening->large_weights && opening_may_be_tight(run, opening))
        patience =
            opening->crowded ? tuning.tree_patience_for_fills : tuning.tree_patience_uncrowded;
    return (root->converged || root->finished) &&
           (double)work >= patience * tuning.tree_work_per_cube * rows * rows * rows;
}

/* False if there is no call for the tree. */
static bool play_rounds(struct run *run, struct opening *opening, const struct residual *reduced,
                        struct root *root) {
    for (int64_t work = tuning.solve_work; run_goes_on(run); work *= tuning.solve_growth) {
        int64_t packing_work = (int64_t)(opening_packing_share(run, opening) * (double)work);
        opening_refine(run, opening, work);
        if (work > tuning.solve_work || !problem_is_bulk(run->problem)) {
            pack_at_bound(run, reduced, packing_work / 2);
            opening_repack(run, opening, packing_work / 5);
        }
        if (root->run && lacks_only_fills(opening, reduced, run, work)) {
            budget_end_round(run->budget);
            continue;
        }
        if (!run_goes_on(run) ||
            (!root->run && !root_open(run, reduced, MKP_COLUMN_GENERATION, NULL, root)))
            return false;
        if (run->problem->knapsack_count > 1) root_solve(root, work);
        if (root->master.first_order.penalty > 0 && run_goes_on(run)) {
            first_order_dive(run, &root->master);
            neighbourhood_search(run, &root->master,
                                 (int64_t)(tuning.neighbourhood_share * (double)work));
        }
        if (ready_for_tree(opening, root, work)) return run_goes_on(run);
        budget_end_round(run->budget);
    }
    return false;
}

void solve_to_optimality(struct run *run) {
    struct opening opening;
    double tolerance = run->settings.gap_limit;
    if (run->settings.certificate) tolerance = fmin(tolerance, run->settings.tolerance);
    if (!opening_play(run, tolerance, &opening)) return;
    if (!run_goes_on(run)) return;
    if (run->settings.certificate)
        bounds_certify(run, &opening);
    else if (opening_may_be_tight(run, &opening) && !problem_is_bulk(run->problem))
        opening_repack(run, &opening, tuning.quick_repack_work);

    struct residual reduced;
    struct node whole = {.known = run->known};
    struct root root = {0};
    if (!run_goes_on(run) || !presolve_residual(run->budget, &opening.residual, &reduced)) return;
    known_expect(&reduced, run->known, 0, true, "room reduction");
    if (!play_rounds(run, &opening, &reduced, &root) ||
        !residual_clone(run->budget, &reduced, &whole.residual))
        return;

    enum technique outer = budget_enter(run->budget, TECHNIQUE_TREE);
    enum node_status status = node_bound(run, &whole, &root.master, root.master.basis.valid, 0);
    if (status == NODE_OPEN) cardinality_split_search(run, &whole);
    if (status == NODE_CLOSED) run_prove_optimum_at_most(run, run->lower_bound);
    budget_leave(run->budget, outer);
}
