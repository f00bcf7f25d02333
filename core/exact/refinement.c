#include "exact/refinement.h"

#include "exact/exhaustive.h"
#include "exact/orientation.h"
#include "instance/refit.h"
#include "search/solve.h"

enum { MOST_FRESH_STARTS = 8 };

bool refinement_plan(struct refinement *refinement, struct budget *budget,
                     const struct scaling *scaling, struct settings settings) {
    *refinement = (struct refinement){.budget = budget, .scaling = scaling, .settings = settings};
    refinement->settings.certificate = false;
    return !scaling->weight_grid.exact &&
           variant_condense_sizes(budget, scaling->instance, &refinement->sizes) &&
           refinement->sizes.sharper;
}

static bool within_gap_limit(const struct refinement *refinement) {
    const struct standing *standing = &refinement->standing;
    mkp_number profit = decimal_sum_round(&standing->profit, -MAX_PLACES, ROUND_DOWN);
    return refinement->settings.gap_limit > 0 &&
           decimal_relative_gap(standing->upper_bound, profit) <= refinement->settings.gap_limit;
}

static bool goes_on(const struct refinement *refinement) {
    return !standing_closed(&refinement->standing) && !within_gap_limit(refinement) &&
           !budget_poll(refinement->budget);
}

/* ---- Solving a variant ---- */

static int64_t bound_of(const struct scaling *variant, const struct run *run) {
    return run->upper_bound + scaling_weightless_share(variant, MKP_COMBINED);
}

/* What a placement earns in a variant. */
static int64_t steps_earned(const struct scaling *variant, const int32_t *place_of_copy) {
    int64_t steps = 0;
    for (int32_t item = 0; item < variant->source.item_count; item++)
        for (int32_t left = variant->source.copies[item]; left > 0; left--)
            if (*place_of_copy++ != NO_PLACE) steps += variant->source.profit[item];
    return steps;
}

/* Improves the standing by the solve in progress. A better packing is left in the spare placement,
 * to which the standing then points. False when out of memory. */
static bool consider_run(const struct refinement *refinement, struct standing *standing) {
    const struct scaling *variant = refinement->variant;
    if (refinement->bounds) {
        mkp_number bound = scaling_profit(refinement->scaling,
                                          fine_of(bound_of(variant, refinement->run)), ROUND_UP);
        if (!standing->place_of_copy || decimal_compare(bound, standing->upper_bound) < 0)
            standing->upper_bound = bound;
    }
    if (!refit_packing(variant, refinement->run->incumbent, refinement->spare_placement))
        return false;
    struct decimal_sum profit = placement_profit(variant->instance, refinement->spare_placement);
    if (!standing->place_of_copy || decimal_sums_compare(&profit, &standing->profit) > 0) {
        standing->place_of_copy = refinement->spare_placement;
        standing->profit = profit;
    }
    return true;
}

bool refinement_standing(const struct refinement *refinement, struct standing *standing) {
    *standing = refinement->standing;
    if (!standing->place_of_copy) return false;
    if (refinement->run) consider_run(refinement, standing);
    return true;
}

/* What came of a solve. */
struct outcome {
    bool improved; /* the standing has a better packing */
    bool attained; /* its packing earns the variant's bound there */
};

/* Ends the solve in progress. `vacant` is the placement that is not the spare one. */
static struct outcome take_run(struct refinement *refinement, int32_t *vacant) {
    struct standing *standing = &refinement->standing;
    const struct run *run = refinement->run;
    if (!consider_run(refinement, standing)) budget_stop(refinement->budget, MKP_STOP_MEMORY_LIMIT);
    struct outcome outcome = {.improved = standing->place_of_copy == refinement->spare_placement,
                              .attained =
                                  standing->place_of_copy &&
                                  steps_earned(refinement->variant, standing->place_of_copy) >=
                                      bound_of(refinement->variant, run)};
    if (outcome.improved) refinement->spare_placement = vacant;
    if (refinement->bounds) refinement->solver_finished = run->lower_bound == run->upper_bound;
    refinement->past_revisions += run->revision + 1;
    refinement->run = NULL;
    refinement->variant = NULL;
    return outcome;
}

/* A packing that really fits is one of any loose variant. */
static bool offer_standing(const struct refinement *refinement, const struct scaling *variant,
                           struct run *run) {
    int32_t *packing = BUDGET_RAW(run->budget, int32_t, variant->problem.copy_count);
    if (!packing || !placement_to_packing(variant, refinement->standing.place_of_copy, packing)) {
        budget_stop(run->budget, MKP_STOP_MEMORY_LIMIT);
        return false;
    }
    run_offer_packing(run, packing);
    return true;
}

static struct outcome solve_variant(struct refinement *refinement, const int64_t *profit,
                                    enum fit fit) {
    struct budget *budget = refinement->budget;
    budget_mark mark = budget_take_mark(budget);
    bool on_grid = profit == refinement->scaling->source.profit;
    bool condensed = fit == FIT_TIGHT || refinement->sizes.sharper;
    struct settings settings = refinement->settings;
    if (!on_grid) settings.gap_limit = 0;
    struct scaling variant;
    struct run run;
    struct outcome outcome = {0};
    if (variant_build(budget, refinement->scaling, profit,
                      condensed ? &refinement->sizes.steps : NULL, fit, &variant) &&
        run_start(&run, budget, &variant.problem, settings) &&
        (on_grid || offer_standing(refinement, &variant, &run))) {
        refinement->variant = &variant;
        refinement->run = &run;
        refinement->bounds = on_grid && fit == FIT_LOOSE;
        if (variant.problem.item_count > 0) solve_to_optimality(&run);
        outcome = take_run(refinement, refinement->standing.place_of_copy);
    }
    budget_release(budget, mark);
    return outcome;
}

/* ---- Proving the profit ---- */

/* Round down the profits that the incumbent takes, and round up those that it leaves. Whatever
 * really earns more then still does, so if the incumbent is optimal there, it is optimal. A profit
 * of which it takes only some copies is tried both ways. True if a better packing turned up
 * instead. */
static bool try_to_prove(struct refinement *refinement, const struct condensed *profits) {
    struct standing *standing = &refinement->standing;
    struct orientation orientation;
    if (!orientation_start(refinement->budget, refinement->scaling->instance, profits,
                           standing->place_of_copy, &orientation))
        return false;
    do {
        struct outcome outcome = solve_variant(refinement, orientation.profit, FIT_LOOSE);
        if (outcome.improved && !(profits->exact && outcome.attained)) return true;
        if (!outcome.attained) return false;
    } while (orientation_next(&orientation));
    standing->proven = true;
    return false;
}

static void prove_profit(struct refinement *refinement) {
    struct budget *budget = refinement->budget;
    budget_mark mark = budget_take_mark(budget);
    struct condensed profits;
    bool again = variant_condense_profits(budget, refinement->scaling->instance, &profits);
    for (int start = 0; again && start < MOST_FRESH_STARTS && goes_on(refinement); start++) {
        budget_mark attempt = budget_take_mark(budget);
        again = try_to_prove(refinement, &profits);
        budget_release(budget, attempt);
    }
    budget_release(budget, mark);
}

/* ---- The steps ---- */

void refinement_finish(struct refinement *refinement, const struct run *run) {
    const struct scaling *scaling = refinement->scaling;
    struct budget *budget = refinement->budget;
    if (budget_stopped(budget)) return;
    int32_t *vacant = BUDGET_RAW(budget, int32_t, scaling->instance->items.total_quantity);
    refinement->spare_placement =
        BUDGET_RAW(budget, int32_t, scaling->instance->items.total_quantity);
    if (!vacant || !refinement->spare_placement) return;
    refinement->variant = scaling;
    refinement->run = run;
    refinement->bounds = true;
    struct outcome loose = take_run(refinement, vacant);
    if (!refinement->standing.place_of_copy) return;

    if (refinement->sizes.sharper && !loose.attained && goes_on(refinement))
        loose = solve_variant(refinement, scaling->source.profit, FIT_LOOSE);
    bool sizes_exact = scaling->weight_grid.exact || refinement->sizes.steps.exact;
    if (!sizes_exact && !loose.attained && goes_on(refinement))
        solve_variant(refinement, scaling->source.profit, FIT_TIGHT);
    if (!scaling->profit_grid.exact && refinement->solver_finished && goes_on(refinement))
        prove_profit(refinement);
    if (goes_on(refinement)) exhaustive_search(budget, scaling->instance, &refinement->standing);
}

mkp_stop_reason refinement_stop_reason(const struct refinement *refinement) {
    if (standing_closed(&refinement->standing)) return MKP_STOP_COMPLETED;
    if (within_gap_limit(refinement)) return MKP_STOP_GAP_LIMIT;
    if (budget_stopped(refinement->budget)) return refinement->budget->stop_reason;
    if (refinement->solver_finished) return MKP_STOP_COMPLETED;
    return refinement->settings.gap_limit > 0 ? MKP_STOP_GAP_LIMIT : MKP_STOP_SOLVER_FAILURE;
}
