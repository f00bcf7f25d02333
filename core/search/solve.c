#include "search/solve.h"

#include "bounds/linear.h"
#include "bounds/surrogate.h"
#include "packing/greedy.h"
#include "packing/rounding.h"
#include "packing/select.h"
#include "search/reduce.h"
#include "search/tree.h"

static bool open_gap(const struct run *run) {
    return !run_gap_reached(run) && !budget_stopped(run->budget);
}

void solve_to_optimality(struct run *run) {
    const struct problem *problem = run->problem;
    struct budget *budget = run->budget;
    struct scope scope, first;
    linear_bound(run);
    run->bounds[MKP_LINEAR].reported = true;
    int32_t *selection = BUDGET_RAW(budget, int32_t, problem->item_count);
    if (!selection || !scope_open(budget, problem, &scope) || !scope_clone(budget, &scope, &first))
        return;
    greedy_finish(run, &first);
    if (!surrogate_bound(run, (struct knapsack_effort){0, 20000000}, selection)) return;
    for (uint64_t style = 0; style < 4 && open_gap(run); style++)
        select_split(run, &scope, selection, style);
    if (!open_gap(run)) return;
    reduce_rooms(budget, &scope);
    struct master root;
    if (!master_open(budget, &scope, false, 1e-7, &root)) return;
    linear_prices(problem, root.center);
    struct master_goal goal = {.cutoff = fine_of(run->lower_bound + 1)};
    master_warm_up(&root, fine_of(run->lower_bound), goal);
    master_add_packing(&root, run->packing);
    master_solve(&root, goal);
    run_prove_optimum_at_most(run, max64(run->lower_bound, fine_floor(root.bound)));
    if (root.solved) rounding_offer(run, &root);
    int64_t step = 1, work = (int64_t)1e7;
    while (open_gap(run)) {
        int64_t target = max64(run->lower_bound + 1, run->upper_bound - step + 1);
        if (tree_search(run, &root, (struct tree_limits){target, (int64_t)30 * work, work})) {
            run_prove_optimum_at_most(run, max64(run->lower_bound, target - 1));
            step += (step + 1) / 2;
        } else {
            work *= 3;
        }
    }
}
