#include "knapsack/cardinality_shift.h"

enum { WORK_PER_BUNDLE = 8 };

/* The number of copies in the prefix, or 0 if the knapsack is not of this kind or the values would
 * grow too large. */
static int64_t lightest_copies(const struct core *core, wide shift) {
    struct bundles bundles = core->problem->order.bundles;
    struct bundle critical = bundles.at[core->prefix.count];
    int64_t weight = critical.weight / critical.copies, copies = 1, prefix_copies = 0, value = 0;
    if (core->capacity - core->prefix.weight >= weight) return 0;
    for (int64_t i = 0; i < bundles.count; i++) {
        wide surplus = bundles.at[i].weight - (wide)weight * bundles.at[i].copies;
        if (i < core->prefix.count ? surplus > 0 : surplus < 0) return 0;
        prefix_copies += i < core->prefix.count ? bundles.at[i].copies : 0;
        copies += bundles.at[i].copies;
        value += bundles.at[i].value;
    }
    return shift <= ((INT64_C(1) << 62) - value) / copies ? prefix_copies : 0;
}

/* The shift moves no bundle past the critical one, so the prefix stays and flips mean the same. */
static bool add_shift(const struct core *core, int64_t shift, struct partial_sort *order) {
    struct bundles bundles = core->problem->order.bundles;
    if (!meter_has_room(core->meter, bundles.count + 1, sizeof(struct bundle) + 1)) return false;
    order->bundles.at = BUDGET_RAW(core->meter.budget, struct bundle, bundles.count);
    order->cut = BUDGET_NEW(core->meter.budget, uint8_t, bundles.count + 1);
    if (!order->bundles.at || !order->cut) return false;
    for (int64_t i = 0; i < bundles.count; i++) {
        order->bundles.at[i] = bundles.at[i];
        order->bundles.at[i].value += shift * bundles.at[i].copies;
    }
    order->cut[0] = order->cut[bundles.count] = 1;
    order->cut[core->prefix.count] = order->cut[core->prefix.count + 1] = 1;
    return true;
}

static void search_as_many(struct core *core, struct core_problem problem, int64_t prefix_shift,
                           void (*search)(struct core *)) {
    int64_t to_beat = core->best.value + prefix_shift;
    problem.value_step = 1;
    problem.tolerance *= (double)core->best.value / (double)to_beat;
    struct prefix prefix = core->prefix;
    prefix.value += prefix_shift;
    struct core inner = core_start(&problem, core->meter, core->capacity, prefix, core->best.picks);
    inner.best.upper = min64(inner.best.upper, core->best.upper + prefix_shift);
    inner.tried_shift = true;
    core_improve(&inner, to_beat, 0);
    search(&inner);

    if (inner.best.value > to_beat)
        core_improve(core, inner.best.value - prefix_shift, inner.best.pick_count);
    core_bound(core, max64(inner.best.upper - prefix_shift, core_bound_with_fewer(core)));
}

void cardinality_shift_search(struct core *core, void (*search)(struct core *)) {
    int64_t linear = relaxation_bound(&core->linear), multiplier = core->sides[0].count_multiplier;
    int64_t by_cardinality = relaxation_bound(&core->sides[0]);
    /* Otherwise the multiplier of a copy does the work of a shift already, or bounds nothing. */
    if (!tuning.use_cardinality_shift || multiplier == 0 ||
        by_cardinality - core->best.value < multiplier / 16)
        return;
    core->tried_shift = true;
    if (meter_spend(core->meter, WORK_PER_BUNDLE * core->problem->order.bundles.count)) return;
    wide shift = tuning.shift_per_gap * (wide)(linear - core->best.value);
    int64_t copies = lightest_copies(core, shift);
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct core_problem problem = *core->problem;
    if (copies > 0 && add_shift(core, (int64_t)shift, &problem.order))
        search_as_many(core, problem, (int64_t)shift * copies, search);
    budget_release(core->meter.budget, mark);
}
