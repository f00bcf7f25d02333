/* The expanding core, after Pisinger's minknap and Martello, Pisinger and Toth's combo.
 *
 * An optimal set mostly differs from the greedy one in bundles near the critical density, so those
 * are decided first, over undominated states. Most knapsacks close within a few bundles. For the
 * rest, stronger techniques are called in, each for work in proportion to what has been spent.
 */
#include "knapsack/core.h"

#include "knapsack/reduction.h"

enum {
    SETUP_WORK = 500,
    TABLE_ALLOWANCE = 8,     /* times the work spent: a table is sure to close the search */
    FIRST_REVIEW = 6000,     /* work before the first call for help */
    SINGLE_PASS_WORK = 8,    /* for each bundle, before techniques that look at every bundle */
    CARDINALITY_WORK = 60,   /* for each bundle, before the cardinality bounds */
    FOUR_LIST_STATES = 512,  /* in the frontier, before the first four-list match */
    GREEDY_CANDIDATES = 4096 /* how far past the critical bundle the greedy fill looks */
};

static void lower_upper(struct core *core, int64_t bound) {
    int64_t step = core->problem->value_step;
    core->best.upper = min64(core->best.upper, bound - bound % step);
}

void core_improve(struct core *core, int64_t value, int32_t flip_count) {
    int64_t step = core->problem->value_step;
    int64_t slack = (int64_t)(0.999 * core->problem->tolerance * (double)value);
    core->best.value = value;
    core->best.pick_count = flip_count;
    core->goal = value + slack / step * step + 1;
    if (step > 1 && core->goal <= core->best.upper) core->goal += step - 1;
}

void core_bound(struct core *core, int64_t bound) {
    lower_upper(core, max64(bound, core->goal - 1));
}

static void fill_greedily(struct core *core) {
    struct bundles bundles = core->problem->order.bundles;
    int64_t spare = core->capacity - core->prefix.weight, value = core->prefix.value;
    int64_t end = min64(bundles.count, core->prefix.count + GREEDY_CANDIDATES);
    int32_t count = 0;
    for (int64_t i = core->prefix.count; i < end && spare >= core->problem->lightest; i++) {
        if (bundles.at[i].weight > spare) continue;
        spare -= bundles.at[i].weight;
        value += bundles.at[i].value;
        core->best.picks[count++] = (struct pick){bundles.at[i].item, bundles.at[i].copies};
    }
    core_improve(core, value, count);
}

static void bound_by_cardinality(struct core *core) {
    core->sides[0] = core->sides[1] = core->linear;
    relax_cardinality(core->meter, core->problem->order.bundles, core->prefix, core->capacity,
                      core->goal, core->sides);
    core->has_sides = true;
    lower_upper(core, max64(relaxation_bound(&core->sides[0]), relaxation_bound(&core->sides[1])));
}

/* A four-list match tries length^3 sets: too few for a short frontier, needless where pairs will
 * do. */
static bool suits_four_lists(const struct core *core) {
    int64_t length = core->frontier.states.count;
    int64_t weight = core->problem->order.bundles.at[core->prefix.count].weight;
    return length >= FOUR_LIST_STATES && length <= weight / FOUR_LIST_STATES;
}

static void work_on_reduction(struct core *core, int64_t table_work, int64_t squeeze_work) {
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct reduction reduction;
    if (reduction_collect(core, &reduction)) {
        reduction_tabulate(core, &reduction, table_work);
        if (!core_is_closed(core)) relaxed_dp_solve(core, &reduction, squeeze_work);
    }
    budget_release(core->meter.budget, mark);
}

static void call_for_help(struct core *core, int64_t spent) {
    int64_t count = core->problem->order.bundles.count;
    bool may_pass = spent >= SINGLE_PASS_WORK * count;
    if (may_pass) meet_single_flips(core);
    bool needs_sides = spent >= CARDINALITY_WORK * count || (may_pass && suits_four_lists(core));
    if (!core_is_closed(core) && !core->has_sides && needs_sides) bound_by_cardinality(core);
    if (!core_is_closed(core) && core->has_sides && !core->tried_shift)
        cardinality_shift_search(core);
    if (!core_is_closed(core) && core->has_sides && suits_four_lists(core))
        four_list_fill(core, core->frontier.states.count);
    if (!core_is_closed(core)) meet_in_middle(core, spent / 2);
    if (!core_is_closed(core) && may_pass)
        work_on_reduction(core, TABLE_ALLOWANCE * spent, spent / 2);
}

/* Decides one more flip. `outlook` stays that of the frontier's states. False means give up. */
static bool expand(struct core *core, struct outlook *outlook) {
    struct bundle flip;
    struct window window = core->window;
    if (core->frontier.states.count == 0 || !window_next(core, &window, &flip)) {
        core_bound(core, 0);
        return true;
    }
    window_skip(core, &window);
    struct outlook next = window_outlook(core, window);
    if (!frontier_decide(&core->frontier, flip, &next)) return false;
    core->window = window;
    *outlook = next;
    const struct state *state = frontier_best_within(&core->frontier, core->capacity);
    if (state && state->value > core->best.value)
        core_improve(core, state->value, frontier_trace(&core->frontier, state, core->best.picks));
    return true;
}

static void expand_until_closed(struct core *core) {
    const struct budget *budget = core->meter.budget;
    struct outlook outlook = core_widest_outlook(core);
    int64_t spent = 0, review = FIRST_REVIEW;
    while (!core_is_closed(core)) {
        int64_t before = budget->work;
        if (!expand(core, &outlook)) {
            core_bound(core, frontier_bound(&core->frontier, &outlook));
            return;
        }
        spent += budget->work - before;
        if (spent >= review && !core_is_closed(core)) {
            call_for_help(core, spent);
            review = 3 * spent;
        }
    }
}

struct core core_start(const struct core_problem *problem, struct meter meter, int64_t capacity,
                       struct prefix prefix, struct pick *flips) {
    struct core core = {
        .problem = problem,
        .meter = meter,
        .capacity = capacity,
        .prefix = prefix,
        .linear = relax_linear(prefix, critical_bundle(problem->order.bundles, prefix), capacity),
        .best = {.upper = INT64_MAX, .picks = flips},
    };
    core.window = core_empty_window(&core);
    lower_upper(&core, relaxation_bound(&core.linear));
    return core;
}

void core_search(struct core *core) {
    struct meter meter = core->meter;
    if (core_is_closed(core) || meter_spend(meter, SETUP_WORK)) return;
    budget_mark mark = budget_take_mark(meter.budget);
    if (frontier_start(&core->frontier, meter, core->prefix.weight, core->prefix.value))
        expand_until_closed(core);
    budget_release(meter.budget, mark);
    /* If it was memory that ran out, what the frontier held may be enough for the others. */
    if (!core_is_closed(core)) work_on_reduction(core, meter_left(meter), meter_left(meter));
}

void core_solve(const struct core_problem *problem, struct meter meter, int64_t capacity,
                struct prefix prefix, struct knapsack_answer *answer) {
    struct core core = core_start(problem, meter, capacity, prefix, answer->picks);
    fill_greedily(&core);
    core_search(&core);
    *answer = core.best;
}
