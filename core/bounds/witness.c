#include "bounds/witness.h"

#include "bounds/linear.h"
#include "master/master.h"
#include "packing/flaws.h"

#include <math.h>

enum { SPARE_PIECES = 6, SMALLEST_REMNANT = 24, HUGE_ROOM = 1 << 17, BOX_PER_TOLERANCE = 30 };

/* The first few unpacked pieces from an item on, one way or the other. */
static void mark_spares(const struct problem *problem, const int32_t *packing, int32_t item,
                        int32_t way, int32_t *spare) {
    for (int32_t left = SPARE_PIECES; left > 0 && item >= 0 && item < problem->item_count;
         item += way) {
        for (int32_t piece = problem->first_piece[item]; piece < problem->first_piece[item + 1];
             piece++)
            spare[item] += packing[piece] == UNPACKED && spare[item] < left;
        left -= spare[item];
    }
}

/* Column generation aims at the linear solution, and the combined bound at the surrogate's. */
static bool cut_remnant(struct run *run, mkp_method method, const struct opening *opening,
                        int32_t pieces, struct remnant *remnant) {
    const struct problem *problem = run->problem;
    struct critical critical = linear_critical(problem);
    int32_t *wanted = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    int32_t *spare = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    if (!wanted || !spare) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (method == MKP_COMBINED)
            wanted[item] = opening->selection[item];
        else if (item <= critical.item)
            wanted[item] = problem->copies[item];
    }
    for (int32_t way = -1; way <= 1; way += 2)
        mark_spares(problem, opening->attempt, critical.item - (way < 0), way, spare);
    double allowance = run->settings.tolerance * (double)run->bounds[method].value / FINE_UNIT;
    struct flaws flaws = {.packing = opening->attempt,
                          .wanted = wanted,
                          .spare = spare,
                          .loose_item = critical.item,
                          .price = (double)critical.profit / (double)critical.weight,
                          .negligible = allowance / 2 + 1e-9,
                          .pieces = pieces};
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
    if (ideal <= 0 || work_limit <= 0 || !scope_open(run->budget, &remnant->problem, &scope) ||
        !master_open(run->budget, &scope, method == MKP_COMBINED,
                     fmin(0.1, (double)allowance / (double)ideal), &master))
        return;
    master.tolerance /= 4; /* the goal ends it first */
    linear_prices(&remnant->problem, master.center);
    master_add_packing(&master, remnant->packing);
    if (remnant->problem.capacity[remnant->problem.size_count - 1] > HUGE_ROOM)
        master.box = BOX_PER_TOLERANCE * master.tolerance;
    else
        master_warm_up(&master, bracket->at_least - fixed, goal);
    master_solve(&master, goal);
    run_prove_at_least(run, method, fixed + master.at_least);
    bracket->iterations += master.solves;
    bracket->columns += master.columns.generated;
}

void witness_seek(struct run *run, mkp_method method, const struct opening *opening,
                  int64_t work_limit) {
    struct budget *budget = run->budget;
    int64_t deadline = budget->work + work_limit;
    int32_t most = run->problem->piece_count / 5 * 2;
    for (int32_t pieces = SMALLEST_REMNANT; pieces <= most; pieces += pieces / 2) {
        if (budget->work >= deadline || run_converged(run, method) || budget_stopped(budget))
            return;
        budget_mark mark = budget_take_mark(budget);
        struct remnant remnant;
        if (cut_remnant(run, method, opening, pieces, &remnant)) {
            pieces = max32(pieces, remnant.problem.piece_count * 3 / 4);
            if (pieces <= most) solve_remnant(run, method, &remnant, deadline - budget->work);
        }
        budget_release(budget, mark);
    }
}
