#include "bounds/bounds.h"

#include "bounds/lagrangian.h"
#include "bounds/linear.h"
#include "bounds/root.h"
#include "bounds/surrogate.h"
#include "bounds/witness.h"
#include "packing/greedy.h"
#include "packing/select.h"

static bool wanted(const struct run *run, mkp_method method) {
    return run->settings.methods >> method & 1 && !run_converged(run, method) &&
           !budget_stopped(run->budget);
}

void bounds_compute(struct run *run) {
    const struct problem *problem = run->problem;
    struct budget *budget = run->budget;
    struct scope scope, first;
    linear_bound(run);
    int32_t *selection = BUDGET_RAW(budget, int32_t, problem->item_count);
    if (!selection || !scope_open(budget, problem, &scope) || !scope_clone(budget, &scope, &first))
        return;
    greedy_finish(run, &first);
    if (!surrogate_bound(run, (struct knapsack_effort){0, 20000000}, selection)) return;
    struct choice choice;
    if (choice_with_fillers(budget, &scope, run->upper_bound, &choice) ||
        choice_of_copies(budget, &scope, selection, &choice))
        select_pack(run, &scope, &choice, 0, (int64_t)2e7);
    struct knapsack_effort effort = {run->settings.tolerance / 2, 0};
    if (wanted(run, MKP_SURROGATE)) surrogate_bound(run, effort, selection);
    for (int32_t pieces = 24; wanted(run, MKP_COLUMN_GENERATION) &&
                              witness_seek(run, MKP_COLUMN_GENERATION, selection, pieces, 0);)
        pieces *= 2;
    if (wanted(run, MKP_LAGRANGIAN)) lagrangian_bound(run, effort);
    struct root g, d, *guide = NULL;
    if (wanted(run, MKP_COLUMN_GENERATION) &&
        root_open(run, &scope, MKP_COLUMN_GENERATION, NULL, &g)) {
        root_warm_up(&g, 0);
        root_solve(&g, 0);
        guide = &g;
    }
    if (!0 && wanted(run, MKP_COMBINED) && root_open(run, &scope, MKP_COMBINED, guide, &d)) {
        if (!guide || 0) root_warm_up(&d, 0);
        root_solve(&d, 0);
    }
}
