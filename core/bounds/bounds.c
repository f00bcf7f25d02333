/* Works in rounds of growing effort, so that one hard bound never starves the others. In each, the
 * cheap ways of settling a bound come before the master of the whole problem. */
#include "bounds/bounds.h"

#include "bounds/lagrangian.h"
#include "bounds/presolve.h"
#include "bounds/root.h"
#include "bounds/stopwatch.h"
#include "bounds/subproblem_bound.h"
#include "model/known_optimum.h"
#include "packing/first_order_dive.h"
#include "packing/neighbourhood.h"

struct bounding {
    struct run *run;
    struct opening *opening;
    struct residual presolved, by_item; /* the latter is the same without weight classes */
    struct root by_class, column_generation, combined;
    bool until_gap;
    int rounds;   /* finished */
    int64_t work; /* for each step of this round */
};

static bool wanted(const struct bounding *bounding, mkp_method method) {
    const struct run *run = bounding->run;
    return run->settings.methods >> method & 1 && !run_converged(run, method) &&
           (bounding->until_gap ? run_goes_on(run) : !budget_stopped(run->budget));
}

static void bound_from_below(struct bounding *bounding, mkp_method method) {
    struct run *run = bounding->run;
    if (!tuning.use_subproblem_bound || !wanted(bounding, method)) return;
    bool dear = (bounding->opening->large_weights || bounding->rounds > 0) &&
                !(bounding->opening->crowded && method == MKP_COLUMN_GENERATION);
    int32_t most_copies = run->problem->copy_count / 5 * 2;
    if (dear && run->problem->item_count <= tuning.whole_master_items)
        most_copies = min32(most_copies, tuning.dear_subproblem_copies);
    struct stopwatch watch = stopwatch_start(run, method);
    enum technique outer = budget_enter(run->budget, TECHNIQUE_SUBPROBLEM);
    subproblem_bound(run, method, bounding->opening, most_copies, bounding->work);
    budget_leave(run->budget, outer);
    stopwatch_stop(watch);
}

/* True if it lowered the bound of column generation. */
static bool bound_lagrangian(struct bounding *bounding) {
    struct run *run = bounding->run;
    if (!wanted(bounding, MKP_LAGRANGIAN)) return false;
    fine before = run->bounds[MKP_COLUMN_GENERATION].value;
    struct stopwatch watch = stopwatch_start(run, MKP_LAGRANGIAN);
    lagrangian_bound(run, (struct knapsack_effort){run->settings.tolerance * 0.9, bounding->work});
    stopwatch_stop(watch);
    return run->bounds[MKP_COLUMN_GENERATION].value < before;
}

static void repack(struct bounding *bounding, double share) {
    if (problem_is_bulk(bounding->run->problem) && bounding->rounds == 0) return;
    double work =
        share * opening_packing_share(bounding->run, bounding->opening) * (double)bounding->work;
    opening_repack(bounding->run, bounding->opening, 1 + (int64_t)work);
}

static void solve_root(struct bounding *bounding, struct root *root,
                       const struct residual *residual, mkp_method method,
                       const struct root *guide) {
    if (!wanted(bounding, method) && !root_nears_combined(root)) return;
    if (!root->run) {
        if (!guide->run) guide = NULL;
        if (!root_open(bounding->run, residual, method, guide, root)) return;
        if (method == MKP_COMBINED)
            root_suggest_selection(root, bounding->opening->selection, guide);
    }
    root->serves_combined = method != MKP_COMBINED && wanted(bounding, MKP_COMBINED);
    root_solve(root, bounding->work);
}

/* Smaller rooms change no pattern. The selections of D keep the total capacity as sent. */
static bool presolve_once(struct bounding *bounding) {
    if (bounding->by_item.problem) return true;
    if (!presolve_residual(bounding->run->budget, &bounding->opening->residual,
                           &bounding->presolved))
        return false;
    known_expect(&bounding->presolved, bounding->run->known, 0, true, "room reduction");
    bounding->by_item = bounding->presolved;
    bounding->by_item.classes = NULL;
    bounding->by_item.total_room = bounding->opening->residual.total_room;
    return true;
}

/* A mix of weight classes is no mix of items, but a packing near it has few flaws. */
static void bound_near_classes(struct bounding *bounding) {
    struct run *run = bounding->run;
    const struct master *master = &bounding->by_class.master;
    mkp_method method = wanted(bounding, MKP_COMBINED) ? MKP_COMBINED : MKP_COLUMN_GENERATION;
    if (!tuning.use_subproblem_bound || !master->solved || !wanted(bounding, method)) return;
    struct stopwatch watch = stopwatch_start(run, method);
    first_order_dive(run, master);
    neighbourhood_search(run, master,
                         (int64_t)(tuning.subproblem_repacking * (double)bounding->work));
    enum technique outer = budget_enter(run->budget, TECHNIQUE_SUBPROBLEM);
    subproblem_bound_by_master(run, method, master, bounding->work);
    budget_leave(run->budget, outer);
    stopwatch_stop(watch);
}

/* A master of weight classes is small, and its bound is nearly always G. If not, it is a start. */
static void solve_masters(struct bounding *bounding) {
    struct residual *presolved = &bounding->presolved, *by_item = &bounding->by_item;
    if (!presolve_once(bounding)) return;
    if (presolved->classes && !bounding->by_class.finished)
        solve_root(bounding, &bounding->by_class, presolved, MKP_COLUMN_GENERATION,
                   &bounding->by_class);
    if (bounding->by_class.finished) bound_near_classes(bounding);
    if (!presolved->classes || bounding->by_class.finished)
        solve_root(bounding, &bounding->column_generation, by_item, MKP_COLUMN_GENERATION,
                   &bounding->by_class);
}

static void settle_column_generation(struct bounding *bounding) {
    bound_from_below(bounding, MKP_COLUMN_GENERATION);
    if (bound_lagrangian(bounding)) bound_from_below(bounding, MKP_COLUMN_GENERATION);
    if (wanted(bounding, MKP_COLUMN_GENERATION) ||
        root_nears_combined(&bounding->column_generation))
        solve_masters(bounding);
}

/* Its master is far quicker from the multipliers of column generation, so it waits for those. */
static void settle_combined(struct bounding *bounding) {
    struct run *run = bounding->run;
    const struct root *guide = &bounding->column_generation;
    bool waits = (wanted(bounding, MKP_COLUMN_GENERATION) || root_nears_combined(guide)) &&
                 !guide->finished &&
                 bounding->work <= tuning.combined_patience * (int64_t)tuning.bounds_work;
    if (wanted(bounding, MKP_COMBINED) && opening_may_be_tight(run, bounding->opening)) {
        repack(bounding, bounding->rounds == 0 ? tuning.first_tight_share : tuning.tight_share);
        bound_from_below(bounding, MKP_COMBINED);
    }
    if (!waits && wanted(bounding, MKP_COMBINED) && presolve_once(bounding))
        solve_root(bounding, &bounding->combined, &bounding->by_item, MKP_COMBINED,
                   guide->run ? guide : &bounding->by_class);
}

static void play_round(struct bounding *bounding) {
    if (wanted(bounding, MKP_SURROGATE) || wanted(bounding, MKP_COMBINED))
        opening_refine(bounding->run, bounding->opening, bounding->work);
    repack(bounding, bounding->rounds == 0 ? tuning.first_packing_share : tuning.packing_share);
    settle_column_generation(bounding);
    settle_combined(bounding);
}

/* Whether another round could still settle something. */
static bool hopeful(const struct bounding *bounding) {
    return bounding->work < INT64_MAX / 64 / tuning.bounds_growth &&
           (wanted(bounding, MKP_SURROGATE) || wanted(bounding, MKP_LAGRANGIAN) ||
            (wanted(bounding, MKP_COLUMN_GENERATION) && !bounding->column_generation.finished) ||
            (wanted(bounding, MKP_COMBINED) && !bounding->combined.finished));
}

static void settle(struct run *run, struct opening *opening, bool until_gap) {
    struct bounding bounding = {.run = run,
                                .opening = opening,
                                .until_gap = until_gap,
                                .work = tuning.bounds_work + tuning.bounds_work_per_item *
                                                                 (int64_t)run->problem->item_count};
    for (play_round(&bounding); hopeful(&bounding); play_round(&bounding)) {
        bounding.work *= tuning.bounds_growth;
        bounding.rounds++;
        budget_end_round(run->budget);
    }
}

void bounds_compute(struct run *run) {
    struct opening opening;
    if (opening_play(run, run->settings.tolerance, &opening)) settle(run, &opening, false);
}

void bounds_certify(struct run *run, struct opening *opening) { settle(run, opening, true); }
