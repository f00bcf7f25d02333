#include "bounds/subproblem_bound.h"

#include "bounds/flaws.h"
#include "bounds/linear.h"
#include "master/column_generation.h"
#include "master/first_order.h"
#include "master/master.h"
#include "master/volume.h"
#include "master/warm_start.h"
#include "packing/large_split.h"
#include "packing/neighbourhood.h"

#include <math.h>
#include <string.h>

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

/* The packing that subproblems are cut from, and the selection that it falls short of. */
struct aim {
    const struct residual *sent;
    struct critical critical;
    int32_t *wanted;
    const int32_t *packing;
};

/* A packing that is only after profit spreads its waste, which is a flaw in every knapsack. This
 * one leaves all of it in the last. */
static void split_tightly(struct budget *budget, int64_t work_limit, struct aim *aim) {
    struct selection selection;
    struct residual residual;
    if (!selection_of_copies(budget, aim->sent, aim->wanted, &selection) ||
        !weights_are_varied(budget, aim->sent, &selection) ||
        !residual_clone(budget, aim->sent, &residual))
        return;
    selection.most_waste = 0;
    large_split(budget, &residual, &selection, 0, work_limit);
    aim->packing = residual.packing;
}

/* Column generation aims at the linear solution, and the combined bound at the surrogate's. */
static bool take_aim(struct run *run, mkp_method method, const struct opening *opening,
                     int64_t work_limit, struct aim *aim) {
    const struct problem *problem = run->problem;
    *aim = (struct aim){&opening->residual, linear_critical(problem, opening->residual.most),
                        BUDGET_NEW(run->budget, int32_t, problem->item_count), opening->attempt};
    if (!aim->wanted) return false;
    if (method == MKP_COMBINED) {
        memcpy(aim->wanted, opening->selection, (size_t)problem->item_count * sizeof *aim->wanted);
        return true;
    }
    memcpy(aim->wanted, aim->sent->most, (size_t)aim->critical.item * sizeof *aim->wanted);
    if (aim->critical.item == problem->item_count) return true;
    int64_t room = problem->total_capacity;
    for (int32_t item = 0; item < aim->critical.item; item++)
        room -= aim->wanted[item] * problem->weight[item];
    aim->wanted[aim->critical.item] = (int32_t)(room / problem->weight[aim->critical.item]);
    if (opening->crowded) split_tightly(run->budget, work_limit, aim);
    aim->wanted[aim->critical.item] = aim->sent->most[aim->critical.item];
    return true;
}

static bool cut_subproblem(struct run *run, mkp_method method, const struct aim *aim,
                           int32_t copies, struct subproblem *subproblem) {
    const struct problem *problem = run->problem;
    struct critical critical = aim->critical;
    int32_t *spare = BUDGET_NEW(run->budget, int32_t, problem->item_count);
    if (!spare) return false;
    for (int32_t way = -1; way <= 1; way += 2)
        mark_spares(aim->sent, aim->packing, critical.item - (way < 0), way, spare);
    double allowance = run->settings.tolerance * (double)run->bounds[method].value / FINE_UNIT;
    struct flaws flaws = {.packing = aim->packing,
                          .wanted = aim->wanted,
                          .spare = spare,
                          .loose_item = critical.item,
                          .multiplier = (double)critical.profit / (double)critical.weight,
                          .negligible = allowance / 2 + 1e-9,
                          .copies = copies};
    uint64_t random = (uint64_t)run->budget->work;
    return flaws_cut(run->budget, problem, &flaws, &random, subproblem);
}

static void select_as_packed(const struct subproblem *subproblem, int32_t *copies) {
    const struct problem *problem = &subproblem->problem;
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (copies[item] = 0; copy < problem->first_copy[item + 1]; copy++)
            copies[item] += subproblem->packing[copy] != UNPACKED;
}

static void solve_subproblem(struct run *run, mkp_method method,
                             const struct subproblem *subproblem,
                             const struct neighbourhoods *source, int64_t work_limit) {
    struct bracket *bracket = &run->bounds[method];
    fine fixed = fine_of(subproblem->fixed_profit), ideal = bracket->value - fixed;
    fine allowance = (fine)(0.99 * run->settings.tolerance * (double)bracket->value);
    struct master_goal goal = {
        .cutoff = ideal - allowance, .enough = ideal - allowance, .work_limit = work_limit};
    struct residual residual;
    struct master master;
    if (ideal <= 0 || work_limit <= 0 || subproblem->problem.knapsack_count == 0 ||
        !residual_open(run->budget, &subproblem->problem, &residual) ||
        !master_open(run->budget, &residual, method == MKP_COMBINED,
                     fmin(0.1, (double)allowance / (double)ideal), &master))
        return;
    master.tolerance /= 4; /* the goal ends it first */
    if (source)
        neighbourhoods_multipliers(source, subproblem, master.center);
    else
        linear_multipliers(&subproblem->problem, residual.most, master.center);
    master_add_packing(&master, subproblem->packing);
    if (first_order_suits(&master)) {
        select_as_packed(subproblem, master.base);
        first_order_start(&master);
    } else if (subproblem->problem.capacity[subproblem->problem.type_count - 1] >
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
                      int32_t most_copies, int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    struct aim aim;
    int32_t most = take_aim(run, method, opening, work_limit / 3, &aim) ? most_copies : 0;
    budget_mark step_mark = budget_take_mark(budget);
    for (int32_t copies = tuning.subproblem_copies; copies <= most; copies += copies / 2) {
        if (budget->work >= deadline || run_converged(run, method) || budget_stopped(budget)) break;
        struct subproblem subproblem;
        if (cut_subproblem(run, method, &aim, copies, &subproblem)) {
            copies = max32(copies, subproblem.problem.copy_count * 3 / 4);
            if (copies <= most)
                solve_subproblem(run, method, &subproblem, NULL, deadline - budget->work);
        }
        budget_release(budget, step_mark);
    }
    budget_release(budget, mark);
}

void subproblem_bound_by_master(struct run *run, mkp_method method, const struct master *master,
                                int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    double allowance = run->settings.tolerance * (double)run->bounds[method].value / FINE_UNIT;
    struct neighbourhoods source;
    bool ready = neighbourhoods_open(run, master, &source);
    budget_mark step_mark = budget_take_mark(budget);
    for (int32_t count = tuning.subproblem_sound_knapsacks;
         ready && count <= run->problem->knapsack_count / 3 && budget->work < deadline &&
         !run_converged(run, method) && !budget_stopped(budget);
         count *= 2) {
        struct subproblem subproblem;
        if (neighbourhoods_cut(&source, count, tuning.subproblem_flaw * allowance, &subproblem))
            solve_subproblem(run, method, &subproblem, &source, (deadline - budget->work) / 2);
        budget_release(budget, step_mark);
    }
    budget_release(budget, mark);
}
