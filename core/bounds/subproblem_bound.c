#include "bounds/subproblem_bound.h"

#include "bounds/flaws.h"
#include "bounds/linear.h"
#include "master/column_generation.h"
#include "master/master.h"
#include "master/volume.h"
#include "master/warm_start.h"

#include <math.h>

/* The first few unpacked copies from an item on, one way or the other. */
static void mark_spares(const struct residual *sent, const int32_t *packing, int32_t item,
                        int32_t way, int32_t *spare) {
    const struct problem *problem = sent->problem;
    for (int32_t left = tuning.subproblem_spares;
         left > 0 && item >= 0 && item < problem->item_count; item += way) {
        for (int32_t copy = problem->first_copy[item]; copy < problem->first_copy[item + 1]; copy++)
            spare[item] += packing[copy] == UNPACKED && spare[item] < min32(left, sent->most[item]);
        left -= spare[item];
    }
}

/* Column generation aims at the linear solution, and the combined bound at the surrogate's. */
static bool cut_subproblem(struct run *run, mkp_method method, const struct opening *opening,
                           int32_t copies, struct subproblem *subproblem) {
    const struct problem *problem = run->problem;
    struct critical critical = linear_critical(problem, opening->residual.most);
    int32_t *wanted = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    int32_t *spare = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    if (!wanted || !spare) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (method == MKP_COMBINED)
            wanted[item] = opening->selection[item];
        else if (item <= critical.item)
            wanted[item] = opening->residual.most[item];
    }
    for (int32_t way = -1; way <= 1; way += 2)
        mark_spares(&opening->residual, opening->attempt, critical.item - (way < 0), way, spare);
    double allowance = run->settings.tolerance * (double)run->bounds[method].value / FINE_UNIT;
    struct flaws flaws = {.packing = opening->attempt,
                          .wanted = wanted,
                          .spare = spare,
                          .loose_item = critical.item,
                          .multiplier = (double)critical.profit / (double)critical.weight,
                          .negligible = allowance / 2 + 1e-9,
                          .copies = copies};
    uint64_t random = (uint64_t)run->budget->work;
    return flaws_cut(run->budget, problem, &flaws, &random, subproblem);
}

static void solve_subproblem(struct run *run, mkp_method method,
                             const struct subproblem *subproblem, int64_t work_limit) {
    struct bracket *bracket = &run->bounds[method];
    fine fixed = fine_of(subproblem->fixed_profit), ideal = bracket->value - fixed;
    fine allowance = (fine)(0.99 * run->settings.tolerance * (double)bracket->value);
    struct master_goal goal = {
        .cutoff = ideal - allowance, .enough = ideal - allowance, .work_limit = work_limit};
    struct residual residual;
    struct master master;
    if (ideal <= 0 || work_limit <= 0 ||
        !residual_open(run->budget, &subproblem->problem, &residual) ||
        !master_open(run->budget, &residual, method == MKP_COMBINED,
                     fmin(0.1, (double)allowance / (double)ideal), &master))
        return;
    master.tolerance /= 4; /* the goal ends it first */
    linear_multipliers(&subproblem->problem, residual.most, master.center);
    master_add_packing(&master, subproblem->packing);
    if (subproblem->problem.capacity[subproblem->problem.type_count - 1] >
        tuning.subproblem_huge_room)
        master.box = tuning.subproblem_box * master.tolerance;
    else
        master_warm_up(&master, bracket->at_least - fixed, goal);
    column_generation(&master, goal);
    run_prove_at_least(run, method, fixed + master.at_least);
    bracket->iterations += master.solves;
    bracket->columns += master.columns.generated;
}

void subproblem_bound(struct run *run, mkp_method method, const struct opening *opening,
                      int64_t work_limit) {
    struct budget *budget = run->budget;
    int64_t deadline = budget->work + work_limit;
    int32_t most = run->problem->copy_count / 5 * 2;
    for (int32_t copies = tuning.subproblem_copies; copies <= most; copies += copies / 2) {
        if (budget->work >= deadline || run_converged(run, method) || budget_stopped(budget))
            return;
        budget_mark mark = budget_take_mark(budget);
        struct subproblem subproblem;
        if (cut_subproblem(run, method, opening, copies, &subproblem)) {
            copies = max32(copies, subproblem.problem.copy_count * 3 / 4);
            if (copies <= most) solve_subproblem(run, method, &subproblem, deadline - budget->work);
        }
        budget_release(budget, mark);
    }
}
