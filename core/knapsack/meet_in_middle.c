#include "knapsack/meet_in_middle.h"

#include "knapsack/window.h"

enum { WORK_PER_LOOKUP = 30, WORK_PER_STEP = 3, BATCH = 1 << 16 };

static void pair_with_range(struct core *core, int64_t first, int64_t end) {
    for (int64_t position = first; position < end && !core_is_closed(core); position++) {
        struct bundle flip = core_flip_at(core, position);
        bool allowed = core_allows(core, flip);
        if (meter_spend(core->meter, allowed ? WORK_PER_LOOKUP : WORK_PER_STEP)) return;
        if (!allowed) continue;
        const struct state *state =
            frontier_best_within(&core->frontier, core->capacity - flip.weight);
        if (!state || state->value + flip.value <= core->best.value) continue;
        int32_t count = frontier_trace(&core->frontier, state, core->best.picks);
        core->best.picks[count] = (struct pick){flip.item, flip.copies};
        core_improve(core, state->value + flip.value, count + 1);
    }
}

void meet_single_flips(struct core *core) {
    pair_with_range(core, core->window.end, core->problem->order.bundles.count);
    pair_with_range(core, 0, core->window.first);
}

/* Both frontiers count the prefix. As the one's states get heavier, their partners get lighter.
 * False if stopped. */
static bool sweep(struct core *core, const struct frontier *second) {
    const struct state *ones = frontier_states(&core->frontier), *others = frontier_states(second);
    int64_t one = 0, other = second->states.count - 1, best_one = -1, best_other = -1;
    int64_t best_value = core->best.value;
    int64_t steps = 0;
    while (one < core->frontier.states.count && other >= 0) {
        if (++steps % BATCH == 0 && budget_spend(core->meter.budget, WORK_PER_STEP * BATCH))
            return false;
        bool fits = ones[one].weight - core->prefix.weight + others[other].weight <= core->capacity;
        int64_t value = ones[one].value - core->prefix.value + others[other].value;
        if ((value & -(int64_t)fits) > best_value) {
            best_value = value;
            best_one = one;
            best_other = other;
        }
        one += fits;
        other -= !fits;
    }
    budget_spend(core->meter.budget, WORK_PER_STEP * (steps % BATCH));
    if (best_one < 0) return true;
    int32_t count = frontier_trace(&core->frontier, &ones[best_one], core->best.picks);
    count += frontier_trace(second, &others[best_other], core->best.picks + count);
    core_improve(core, best_value, count);
    return true;
}

/* Returns whether it decided every flip outside the window. */
static bool grow(const struct core *core, struct frontier *second, int64_t work) {
    struct outlook outlook = core_widest_outlook(core);
    struct bundle flip;
    struct window window = core->window;
    int64_t work_end = core->meter.budget->work + work;
    while (window_next(core, &window, &flip))
        if (core->meter.budget->work > work_end || !frontier_decide(second, flip, &outlook))
            return false;
    return true;
}

void meet_in_middle(struct core *core, int64_t work) {
    if (!tuning.use_meet_in_middle) return;
    COUNT(core->meter.budget, meet_in_middle_calls, 1);
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct frontier second;
    if (frontier_start(&second, core->meter, core->prefix.weight, core->prefix.value)) {
        bool complete = grow(core, &second, work);
        if (sweep(core, &second) && complete) core_bound(core, 0);
    }
    budget_release(core->meter.budget, mark);
}
