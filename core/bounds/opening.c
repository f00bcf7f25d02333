#include "bounds/opening.h"

#include "bounds/linear.h"
#include "bounds/stopwatch.h"
#include "bounds/surrogate.h"
#include "packing/greedy.h"
#include "packing/large_split.h"
#include "packing/pack_selection.h"

#include <math.h>
#include <string.h>

/* The least profit that counts as reaching the bound. */
static int64_t enough(const struct run *run, const struct opening *opening) {
    return run->upper_bound - (int64_t)(0.9 * opening->tolerance * (double)run->upper_bound);
}

static bool wants_packing(const struct run *run, const struct opening *opening) {
    return run->lower_bound < enough(run, opening) && !budget_stopped(run->budget);
}

static void pack_surrogate(struct run *run, struct opening *opening, int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct selection selection;
    if (selection_with_fillers(budget, &opening->residual, enough(run, opening), &selection) ||
        selection_of_copies(budget, &opening->residual, opening->selection, &selection)) {
        if (opening->attempts == 0)
            opening->large_weights = large_split_suits(budget, &opening->residual, &selection);
        pack_selection(run, &opening->residual, &selection, opening->attempts++, work_limit,
                       opening->attempt);
    }
    budget_release(budget, mark);
}

static void pack_greedily(struct run *run, const struct residual *start) {
    enum technique outer = budget_enter(run->budget, TECHNIQUE_GREEDY);
    budget_mark mark = budget_take_mark(run->budget);
    struct residual residual;
    if (residual_clone(run->budget, start, &residual)) greedy_finish(run, &residual);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

/* An item that fits nowhere is in no pattern, so charging it its whole profit takes it out of the
 * combined formula, and leaves the surrogate bound of the others. */
static void leave_out_unfit(struct run *run, const struct opening *opening) {
    const struct problem *problem = run->problem;
    budget_mark mark = budget_take_mark(run->budget);
    int64_t *multipliers = BUDGET_RAW(run->budget, int64_t, problem->item_count);
    for (int32_t item = 0; multipliers && item < problem->item_count; item++)
        multipliers[item] =
            opening->residual.most[item] ? 0 : problem->profit[item] * problem->multiplier_scale;
    if (multipliers) run_offer_multipliers(run, multipliers, opening->surrogate.value);
    budget_release(run->budget, mark);
}

/* G is at most the linear bound of the items that fit somewhere. */
static void bound_those_that_fit(struct run *run, struct opening *opening) {
    const struct problem *problem = run->problem;
    opening->surrogate = run->bounds[MKP_SURROGATE];
    opening->all_fit = !memcmp(opening->residual.most, problem->copies,
                               (size_t)problem->item_count * sizeof *problem->copies);
    if (opening->all_fit) return;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_PRESOLVE);
    opening->surrogate.value = linear_value(problem, opening->residual.most).above;
    run_prove_at_most(run, MKP_COLUMN_GENERATION, opening->surrogate.value);
    leave_out_unfit(run, opening);
    budget_leave(run->budget, outer);
}

/* Goes by the mean weight of the items that are no worse than the critical one. */
static bool is_crowded(const struct residual *residual) {
    const struct problem *problem = residual->problem;
    struct critical critical = linear_critical(problem, residual->most);
    int64_t copies = 0, weight = 0;
    for (int32_t item = 0;
         item < problem->item_count && (wide)problem->profit[item] * critical.weight >=
                                           (wide)critical.profit * problem->weight[item];
         item++) {
        copies += residual->most[item];
        weight += residual->most[item] * problem->weight[item];
    }
    return (double)copies * (double)problem->total_capacity >=
           tuning.crowded_copies * (double)weight * problem->knapsack_count;
}

bool opening_play(struct run *run, double tolerance, struct opening *opening) {
    const struct problem *problem = run->problem;
    struct stopwatch watch = stopwatch_start(run, MKP_LINEAR);
    linear_bound(run);
    stopwatch_stop(watch);
    *opening = (struct opening){.selection = BUDGET_NEW(run->budget, int32_t, problem->item_count),
                                .attempt = BUDGET_RAW(run->budget, int32_t, problem->copy_count),
                                .tolerance = tolerance};
    if (!opening->selection || !opening->attempt ||
        !residual_open(run->budget, problem, &opening->residual))
        return false;
    bound_those_that_fit(run, opening);
    pack_greedily(run, &opening->residual);
    opening->crowded = is_crowded(&opening->residual);
    memcpy(opening->attempt, run->incumbent, (size_t)problem->copy_count * sizeof *run->incumbent);
    opening_refine(run, opening,
                   tuning.opening_work +
                       tuning.opening_work_per_item * (int64_t)problem->item_count);
    if (run->lower_bound < run->upper_bound && !budget_stopped(run->budget) &&
        !problem_is_bulk(run->problem))
        pack_surrogate(run, opening, 0);
    return true;
}

static bool is_open(const struct bracket *bracket, double tolerance) {
    return (double)(bracket->value - bracket->at_least) > tolerance / 2 * (double)bracket->value;
}

bool opening_surrogate_open(const struct opening *opening) {
    return is_open(&opening->surrogate, opening->tolerance);
}

void opening_refine(struct run *run, struct opening *opening, int64_t work_limit) {
    struct knapsack_effort effort = {opening->tolerance / 4, work_limit};
    struct bracket of_all = run->bounds[MKP_SURROGATE];
    if (!budget_poll(run->budget) && is_open(&of_all, opening->tolerance)) {
        struct stopwatch watch = stopwatch_start(run, MKP_SURROGATE);
        surrogate_solve(run, run->problem->copies, effort, &of_all,
                        opening->all_fit ? opening->selection : NULL);
        run_prove_at_most(run, MKP_SURROGATE, of_all.value);
        run_prove_at_least(run, MKP_SURROGATE, of_all.at_least);
        stopwatch_stop(watch);
    }
    if (opening->all_fit) {
        opening->surrogate = run->bounds[MKP_SURROGATE];
    } else if (!budget_stopped(run->budget) && opening_surrogate_open(opening)) {
        enum technique outer = budget_enter(run->budget, TECHNIQUE_PRESOLVE);
        surrogate_solve(run, opening->residual.most, effort, &opening->surrogate,
                        opening->selection);
        leave_out_unfit(run, opening);
        budget_leave(run->budget, outer);
    }
}

/* A selection that leaves some room free earns less, but is much easier to pack. The margins run
 * from what the tolerance forgives up to what the present packing loses. */
static void pack_loosely(struct run *run, struct opening *opening, int64_t work_limit) {
    const struct residual *residual = &opening->residual;
    double room_per_profit = (double)residual->total_room / (double)run->upper_bound;
    double margin = (double)(run->upper_bound - enough(run, opening)) * room_per_profit / 2;
    for (int step = tuning.opening_margins; step > 0 && wants_packing(run, opening); step--) {
        double lost = (double)(run->upper_bound - run->lower_bound) * room_per_profit;
        if (step < tuning.opening_margins || margin < 1) margin = lost / (double)(2 << step);
        budget_mark mark = budget_take_mark(run->budget);
        struct selection selection;
        bool packed = margin >= 1 &&
                      selection_with_margin(run->budget, residual, (int64_t)margin, &selection) &&
                      selection.profit > run->lower_bound &&
                      pack_selection(run, residual, &selection, opening->attempts++,
                                     work_limit / tuning.opening_margins, NULL);
        budget_release(run->budget, mark);
        if (packed) break;
    }
}

double opening_packing_share(const struct run *run, const struct opening *opening) {
    double items = run->problem->item_count;
    if (opening->large_weights) return fmin(1, pow(items / tuning.items_for_full_fill_share, 6));
    return fmin(1, pow(items / tuning.items_for_full_packing_share, 2));
}

void opening_repack(struct run *run, struct opening *opening, int64_t work_limit) {
    if (wants_packing(run, opening) && opening_may_be_tight(run, opening))
        pack_surrogate(run, opening, work_limit);
    if (tuning.use_margins) pack_loosely(run, opening, work_limit / 2);
}
