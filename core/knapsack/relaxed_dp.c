#include "knapsack/relaxed_dp.h"

#include "knapsack/state_pruning.h"

#include <stdlib.h>

enum {
    STRIDE = 4,           /* bundles between cuts */
    WORK_PER_CELL = 6,    /* of a round, for each bundle and unit of width, were it never pruned */
    WORK_PER_SORTED = 150 /* bundle */
};

struct relaxed_dp {
    struct core *core;
    const struct reduction *reduction; /* its bundles by falling weight */
    struct bundles by_density;         /* `item` is the position by weight */
    struct bundles undecided;
    struct store *outlines; /* at each cut, from the last relaxed pass */
    int64_t outline_room;   /* steps in each */
    bool has_outlines;
};

struct pass {
    bool heavy_first, relaxed;
    int64_t width;
    bool exact; /* no state was fused or dropped for the limit */
    struct frontier frontier;
    struct store promises;
};

static int by_position(const struct bundle *a, const struct bundle *b) {
    return a->item != b->item ? a->item - b->item : a->copies - b->copies;
}

static int by_falling_weight(const void *one, const void *other) {
    const struct bundle *a = one, *b = other;
    return a->weight == b->weight ? by_position(a, b) : a->weight < b->weight ? 1 : -1;
}

static int by_falling_density(const void *one, const void *other) {
    int order = bundle_is_denser(other, one) - bundle_is_denser(one, other);
    return order != 0 ? order : by_position(one, other);
}

static bool prepare(struct relaxed_dp *dp) {
    struct meter meter = dp->core->meter;
    struct bundles bundles = dp->reduction->bundles;
    int64_t cuts = bundles.count / STRIDE + 1;
    if (meter_spend(meter, WORK_PER_SORTED * bundles.count) ||
        !meter_has_room(meter, bundles.count + 1, 2 * sizeof(struct bundle) + sizeof(struct store)))
        return false;
    struct bundle *by_density = BUDGET_RAW(meter.budget, struct bundle, 2 * bundles.count);
    dp->outlines = BUDGET_RAW(meter.budget, struct store, cuts);
    if (!by_density || !dp->outlines) return false;
    for (int64_t cut = 0; cut < cuts; cut++)
        if (!store_open(meter, &dp->outlines[cut], sizeof(struct step))) return false;
    dp->outline_room = (int64_t)(budget_room(meter.budget) / 3 / sizeof(struct step)) / cuts;

    qsort(bundles.at, (size_t)bundles.count, sizeof *bundles.at, by_falling_weight);
    for (int32_t i = 0; i < bundles.count; i++)
        by_density[i] = (struct bundle){bundles.at[i].value, bundles.at[i].weight, i, 1};
    qsort(by_density, (size_t)bundles.count, sizeof *by_density, by_falling_density);
    dp->by_density = (struct bundles){by_density, bundles.count};
    dp->undecided.at = by_density + bundles.count;
    return dp->outline_room >= STORE_FIRST_ROOM;
}

static struct bundles list_undecided(const struct relaxed_dp *dp, const struct pass *pass,
                                     int64_t cut) {
    struct bundles undecided = {dp->undecided.at, 0};
    for (int64_t i = 0; i < dp->by_density.count; i++) {
        undecided.at[undecided.count] = dp->by_density.at[i];
        undecided.count += (dp->by_density.at[i].item >= cut) == pass->heavy_first;
    }
    budget_spend(dp->core->meter.budget, 2 * dp->by_density.count);
    return undecided;
}

/* The bundles before `cut` are on one side, the others on the other. False means give up. */
static bool cross_cut(struct relaxed_dp *dp, struct pass *pass, int64_t cut) {
    struct store *outline = &dp->outlines[cut / STRIDE];
    struct pruning pruning = {
        .capacity = dp->reduction->capacity,
        .goal = dp->core->goal - dp->reduction->fixed_value,
        .undecided = list_undecided(dp, pass, cut),
        .outline = dp->has_outlines ? outline : NULL,
    };
    if (!prune_states(&pass->frontier, &pruning, &pass->promises)) return false;
    if (pass->frontier.states.count > pass->width) {
        pass->exact = false;
        if (pass->relaxed)
            prune_by_merging(&pass->frontier, pass->width);
        else
            prune_to_beam(&pass->frontier, &pass->promises, pass->width);
    }
    return !pass->relaxed || prune_outline(&pass->frontier, dp->outline_room, outline);
}

static const struct state *top_state(const struct pass *pass) {
    return frontier_best_within(&pass->frontier, INT64_MAX);
}

static void offer_top_state(const struct relaxed_dp *dp, const struct pass *pass) {
    const struct reduction *reduction = dp->reduction;
    const struct state *top = top_state(pass);
    if (top && reduction->fixed_value + top->value > dp->core->best.value)
        reduction_offer(dp->core, reduction, top->value,
                        frontier_trace(&pass->frontier, top, reduction->picks));
}

static bool decide_all(struct relaxed_dp *dp, struct pass *pass) {
    struct bundles bundles = dp->reduction->bundles;
    struct outlook whatever_fits = {dp->reduction->capacity, 0, WORTHLESS, PRICELESS};
    for (int64_t done = 1; done <= bundles.count; done++) {
        int64_t cut = pass->heavy_first ? done : bundles.count - done;
        struct bundle bundle = bundles.at[pass->heavy_first ? cut - 1 : cut];
        if (!frontier_decide(&pass->frontier, bundle, &whatever_fits)) return false;
        if (pass->exact || !pass->relaxed) offer_top_state(dp, pass);
        if (cut % STRIDE == 0 && done < bundles.count && !cross_cut(dp, pass, cut)) return false;
    }
    return true;
}

/* Returns whether another pass is called for. */
static bool run_pass(struct relaxed_dp *dp, struct pass pass) {
    struct core *core = dp->core;
    budget_mark mark = budget_take_mark(core->meter.budget);
    COUNT(core->meter.budget, relaxed_dp_passes, 1);
    pass.exact = true;
    bool finished = frontier_start(&pass.frontier, core->meter, 0, 0) &&
                    store_open(core->meter, &pass.promises, sizeof(float)) && decide_all(dp, &pass);
    if (finished && (pass.relaxed || pass.exact)) {
        const struct state *top = top_state(&pass);
        core_bound(core, top ? dp->reduction->fixed_value + top->value : 0);
    }
    dp->has_outlines |= pass.relaxed;
    budget_release(core->meter.budget, mark);
    return finished && !core_is_closed(core);
}

static bool run_round(struct relaxed_dp *dp, int64_t width) {
    return run_pass(dp, (struct pass){.relaxed = true, .width = width}) &&
           run_pass(dp, (struct pass){.heavy_first = true, .width = width / tuning.beam_share}) &&
           run_pass(dp, (struct pass){.heavy_first = true, .relaxed = true, .width = width});
}

void relaxed_dp_solve(struct core *core, struct reduction *reduction, int64_t work) {
    struct relaxed_dp dp = {.core = core, .reduction = reduction};
    int64_t count = reduction->bundles.count + 1, widest = work / WORK_PER_CELL / count;
    if (!tuning.use_relaxed_dp || widest < max64(tuning.relaxed_width, count) || !prepare(&dp))
        return;
    for (int64_t width = tuning.relaxed_width;; width *= tuning.relaxed_widening) {
        int64_t upper = core->best.upper;
        if (!run_round(&dp, width)) return;
        if (width * tuning.relaxed_widening > widest && core->best.upper == upper) return;
    }
}
