#include "knapsack/core.h"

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
    core_bound_all(&core, relaxation_bound(&core.linear));
    return core;
}

void core_improve(struct core *core, int64_t value, int32_t flip_count) {
    int64_t step = core->problem->value_step;
    int64_t slack = (int64_t)(0.999 * core->problem->tolerance * (double)value);
    INVARIANT(value >= core->best.value);
    core->best.value = value;
    core->best.pick_count = flip_count;
    core->goal = value + slack / step * step + 1;
    if (step > 1 && core->goal <= core->best.upper) core->goal += step - 1;
}

void core_bound_all(struct core *core, int64_t bound) {
    int64_t step = core->problem->value_step;
    core->best.upper = min64(core->best.upper, bound - bound % step);
}

void core_bound(struct core *core, int64_t bound) {
    core_bound_all(core, max64(bound, core->goal - 1));
}
