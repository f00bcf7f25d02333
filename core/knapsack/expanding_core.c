/* The expanding core, after Pisinger's minknap and Martello, Pisinger and Toth's combo.
 *
 * An optimal set mostly differs from the greedy one in bundles near the critical density, so those
 * are decided first, over undominated states. Most knapsacks close within a few bundles. For the
 * rest, stronger techniques are called in, each for work in proportion to what has been spent.
 */
#include "knapsack/expanding_core.h"

#include "knapsack/cardinality_shift.h"
#include "knapsack/four_list.h"
#include "knapsack/meet_in_middle.h"
#include "knapsack/relaxed_dp.h"
#include "knapsack/window.h"

enum { SETUP_WORK = 500 };

static void fill_greedily(struct core *core) {
    struct bundles bundles = core->problem->order.bundles;
    int64_t spare = core->capacity - core->prefix.weight, value = core->prefix.value;
    int64_t end = min64(bundles.count, core->prefix.count + tuning.core_greedy_bundles);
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
    core_bound_all(core,
                   max64(relaxation_bound(&core->sides[0]), relaxation_bound(&core->sides[1])));
}

/* A four-list match tries length^3 sets: too few for a short frontier, needless where pairs will
 * do. */
static bool suits_four_lists(const struct core *core) {
    int64_t length = core->frontier.states.count;
    int64_t weight = core->problem->order.bundles.at[core->prefix.count].weight;
    return length >= tuning.four_list_states && length <= weight / tuning.four_list_states;
}

static void work_on_reduction(struct core *core, int64_t table_work, int64_t relaxed_work) {
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct reduction reduction;
    if (reduction_collect(core, &reduction)) {
        reduction_tabulate(core, &reduction, table_work);
        if (!core_is_closed(core)) relaxed_dp_solve(core, &reduction, relaxed_work);
    }
    budget_release(core->meter.budget, mark);
}

static void core_search(struct core *core);

static void call_for_help(struct core *core, int64_t spent) {
    int64_t count = core->problem->order.bundles.count;
    bool may_pass = spent >= tuning.core_pass_work * count;
    if (may_pass) meet_single_flips(core);
    bool needs_sides =
        spent >= tuning.core_cardinality_work * count || (may_pass && suits_four_lists(core));
    if (!core_is_closed(core) && !core->has_sides && needs_sides) bound_by_cardinality(core);
    if (!core_is_closed(core) && core->has_sides && !core->tried_shift)
        cardinality_shift_search(core, core_search);
    if (!core_is_closed(core) && core->has_sides && suits_four_lists(core))
        four_list_fill(core, core->frontier.states.count);
    if (!core_is_closed(core)) meet_in_middle(core, spent / 2);
    if (!core_is_closed(core) && may_pass)
        work_on_reduction(core, tuning.core_table_allowance * spent, spent / 2);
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
    int64_t spent = 0, review = tuning.core_review_work;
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

static void core_search(struct core *core) {
    struct meter meter = core->meter;
    if (core_is_closed(core) || meter_spend(meter, SETUP_WORK)) return;
    budget_mark mark = budget_take_mark(meter.budget);
    if (frontier_start(&core->frontier, meter, core->prefix.weight, core->prefix.value))
        expand_until_closed(core);
    budget_release(meter.budget, mark);
    /* If it was memory that ran out, what the frontier held may be enough for the others. */
    if (!core_is_closed(core)) work_on_reduction(core, meter_left(meter), meter_left(meter));
}

void expanding_core_solve(const struct core_problem *problem, struct meter meter, int64_t capacity,
                          struct prefix prefix, struct knapsack_answer *answer) {
    struct core core = core_start(problem, meter, capacity, prefix, answer->picks);
    fill_greedily(&core);
    core_search(&core);
    INVARIANT(core.best.value <= core.best.upper);
    COUNT(meter.budget, knapsacks_by_core, 1);
    *answer = core.best;
}
