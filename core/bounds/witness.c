#include "bounds/witness.h"

#include "bounds/linear.h"
#include "master/master.h"
#include "packing/flaws.h"

#include <math.h>

enum { SPARE_PIECES = 6 };

/* Column generation aims at the linear solution, and the combined bound at the surrogate's. */
static bool cut_remnant(struct run *run, mkp_method method, const int32_t *selection,
                        int32_t pieces, struct remnant *remnant) {
    const struct problem *problem = run->problem;
    struct critical critical = linear_critical(problem);
    int32_t *wanted = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    int32_t *spare = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    if (!wanted || !spare) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (method == MKP_COMBINED)
            wanted[item] = selection[item];
        else if (item <= critical.item)
            wanted[item] = problem->copies[item];
    }
    for (int32_t item = critical.item, left = SPARE_PIECES; item < problem->item_count && left > 0;
         item++) {
        int32_t unpacked = 0;
        for (int32_t piece = problem->first_piece[item]; piece < problem->first_piece[item + 1];
             piece++)
            unpacked += run->packing[piece] == UNPACKED;
        left -= spare[item] = min32(left, unpacked);
    }
    double allowance = run->settings.tolerance * (double)run->bounds[method].value / FINE_UNIT;
    struct flaws flaws = {run->packing,
                          wanted,
                          spare,
                          (double)critical.profit / (double)critical.weight,
                          allowance / 2 + 1e-9,
                          problem->bin_count,
                          pieces};
    uint64_t random = (uint64_t)run->budget->work;
    return flaws_cut(run->budget, problem, &flaws, &random, remnant);
}

static void solve_remnant(struct run *run, mkp_method method, const struct remnant *remnant,
                          int64_t work_limit) {
    struct bracket *bracket = &run->bounds[method];
    fine fixed = fine_of(remnant->fixed_profit), ideal = bracket->value - fixed;
    fine allowance = (fine)(0.99 * run->settings.tolerance * (double)bracket->value);
    struct master_goal goal = {
        .cutoff = ideal - allowance, .enough = ideal - allowance, .work_limit = work_limit};
    struct scope scope;
    struct master master;
    if (ideal <= 0 || !scope_open(run->budget, &remnant->problem, &scope) ||
        !master_open(run->budget, &scope, method == MKP_COMBINED,
                     fmin(0.1, (double)allowance / (double)ideal / 4), &master))
        return;
    linear_prices(&remnant->problem, master.center);
    master_add_packing(&master, remnant->packing);
    master_warm_up(&master, bracket->at_least - fixed, goal);
    master_solve(&master, goal);
    run_prove_at_least(run, method, fixed + master.at_least);
    bracket->iterations += master.solves;
    bracket->columns += master.columns.generated;
}

bool witness_seek(struct run *run, mkp_method method, const int32_t *selection, int32_t pieces,
                  int64_t work_limit) {
    budget_mark mark = budget_take_mark(run->budget);
    struct remnant remnant;
    bool small = 2 * (int64_t)pieces <= run->problem->piece_count &&
                 cut_remnant(run, method, selection, pieces, &remnant) &&
                 remnant.problem.piece_count <= run->problem->piece_count * 0.4;
    if (small && remnant.problem.item_count > 0) solve_remnant(run, method, &remnant, work_limit);
    budget_release(run->budget, mark);
    return small;
}
