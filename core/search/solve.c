#include "search/solve.h"

#include "bounds/linear.h"
#include "bounds/surrogate.h"
#include "packing/greedy.h"
#include "packing/rounding.h"
#include "packing/select.h"
#include "search/descent.h"
#include "search/reduce.h"

static bool open_gap(const struct run *run) {
    return !run_gap_reached(run) && !budget_stopped(run->budget);
}

enum { PARTS = 3 };

static int split_by_count(struct run *run, const struct descent *whole, struct descent *parts) {
    const struct scope *scope = &whole->root.scope;
    int32_t most = reduce_most_pieces(run->budget, scope);
    double used = 0;
    for (int32_t item = 0; item < run->problem->item_count; item++)
        used += whole->root.master.usage[item];
    if (most < PARTS || used < most - 1.0) return -1;
    int count = 0;
    for (int fewer = 0; fewer < PARTS; fewer++) {
        struct node *root = &parts[count].root;
        if (!scope_clone(run->budget, scope, &root->scope)) break;
        root->scope.pieces_left = most - fewer;
        root->scope.counted = fewer < PARTS - 1;
        count += node_bound(run, root, &whole->root.master, false, 0) &&
                 descent_start(run, &parts[count]);
    }
    return count;
}

void solve_to_optimality(struct run *run) {
    const struct problem *problem = run->problem;
    struct budget *budget = run->budget;
    struct descent whole, split[PARTS], *parts = split;
    struct scope *scope = &whole.root.scope, first;
    linear_bound(run);
    run->bounds[MKP_LINEAR].reported = true;
    int32_t *selection = BUDGET_RAW(budget, int32_t, problem->item_count);
    if (!selection || !scope_open(budget, problem, scope) || !scope_clone(budget, scope, &first))
        return;
    greedy_finish(run, &first);
    if (!surrogate_bound(run, (struct knapsack_effort){0, 20000000}, selection)) return;
    struct choice choice;
    if (choice_with_fillers(budget, scope, run->upper_bound, &choice) ||
        choice_of_copies(budget, scope, selection, &choice))
        select_pack(run, scope, &choice, 0, 0);
    if (!open_gap(run)) return;
    reduce_rooms(budget, scope);
    struct scope narrow;
    if (!scope_clone(budget, scope, &narrow)) return;
    if (reduce_by_pool(budget, &narrow, run->upper_bound) &&
        (choice_with_fillers(budget, &narrow, run->upper_bound, &choice) ||
         choice_with_margin(budget, &narrow, 0, &choice)))
        select_pack(run, &narrow, &choice, 0, (int64_t)2e7);
    if (!open_gap(run) || 0) return;
    struct master *root = &whole.root.master;
    if (!master_open(budget, scope, false, 1e-7, root)) return;
    linear_prices(problem, root->center);
    struct master_goal goal = {.cutoff = fine_of(run->lower_bound + 1)};
    master_warm_up(root, fine_of(run->lower_bound), goal);
    master_add_packing(root, run->packing);
    master_solve(root, goal);
    run_prove_optimum_at_most(run, max64(run->lower_bound, fine_floor(root->bound)));
    if (root->solved) rounding_offer(run, root);
    if (!open_gap(run) || !descent_start(run, &whole)) return;
    int count = split_by_count(run, &whole, split);
    if (count < 0) parts = &whole, count = 1;
    while (!budget_stopped(budget)) {
        struct descent *highest = parts;
        for (int at = 1; at < count; at++)
            if (parts[at].ceiling > highest->ceiling) highest = &parts[at];
        run_prove_optimum_at_most(run, count ? max64(run->lower_bound, highest->ceiling)
                                             : run->lower_bound);
        if (!open_gap(run)) break;
        descent_step(run, highest, run->lower_bound);
    }
}
