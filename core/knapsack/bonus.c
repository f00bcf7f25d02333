/* For a knapsack whose prefix holds the lightest copies, with no room for one more.
 *
 * Sets with as many copies as the prefix can exchange little weight, but where a copy is worth
 * hardly more than its weight, no bound feels that. A large bonus on the value of every copy makes
 * it felt, and keeps the order among those sets; the cardinality bound covers all the others.
 */
#include "knapsack/core.h"

enum { BONUS_PER_GAP = 1024, WORK_PER_PIECE = 8 };

/* The number of copies in the prefix, or 0 if the knapsack is not of this kind or the values would
 * grow too large. */
static int64_t lightest_copies(const struct core *core, wide bonus) {
    struct pieces pieces = core->problem->order.pieces;
    struct piece critical = pieces.at[core->prefix.count];
    int64_t weight = critical.weight / critical.copies, copies = 1, prefix_copies = 0, value = 0;
    if (core->capacity - core->prefix.weight >= weight) return 0;
    for (int64_t i = 0; i < pieces.count; i++) {
        wide surplus = pieces.at[i].weight - (wide)weight * pieces.at[i].copies;
        if (i < core->prefix.count ? surplus > 0 : surplus < 0) return 0;
        prefix_copies += i < core->prefix.count ? pieces.at[i].copies : 0;
        copies += pieces.at[i].copies;
        value += pieces.at[i].value;
    }
    return bonus <= ((INT64_C(1) << 62) - value) / copies ? prefix_copies : 0;
}

/* The bonus moves no piece past the critical one, so the prefix stays and flips mean the same. */
static bool add_bonus(const struct core *core, int64_t bonus, struct order *order) {
    struct pieces pieces = core->problem->order.pieces;
    if (!meter_has_room(core->meter, pieces.count + 1, sizeof(struct piece) + 1)) return false;
    order->pieces.at = BUDGET_RAW(core->meter.budget, struct piece, pieces.count);
    order->cut = BUDGET_NEW(core->meter.budget, uint8_t, pieces.count + 1);
    if (!order->pieces.at || !order->cut) return false;
    for (int64_t i = 0; i < pieces.count; i++) {
        order->pieces.at[i] = pieces.at[i];
        order->pieces.at[i].value += bonus * pieces.at[i].copies;
    }
    order->cut[0] = order->cut[pieces.count] = 1;
    order->cut[core->prefix.count] = order->cut[core->prefix.count + 1] = 1;
    return true;
}

static void search_as_many(struct core *core, struct core_problem problem, int64_t prefix_bonus) {
    int64_t to_beat = core->best.value + prefix_bonus;
    problem.value_step = 1;
    problem.tolerance *= (double)core->best.value / (double)to_beat;
    struct prefix prefix = core->prefix;
    prefix.value += prefix_bonus;
    struct core inner = core_start(&problem, core->meter, core->capacity, prefix, core->best.picks);
    inner.best.upper = min64(inner.best.upper, core->best.upper + prefix_bonus);
    inner.tried_bonus = true;
    core_improve(&inner, to_beat, 0);
    core_search(&inner);

    if (inner.best.value > to_beat)
        core_improve(core, inner.best.value - prefix_bonus, inner.best.pick_count);
    core_bound(core, max64(inner.best.upper - prefix_bonus, core_bound_with_fewer(core)));
}

void search_with_bonus(struct core *core) {
    int64_t linear = relaxation_bound(&core->linear), price = core->sides[0].copy_price;
    int64_t by_cardinality = relaxation_bound(&core->sides[0]);
    /* Otherwise the price of a copy does the work of a bonus already, or bounds nothing. */
    if (price == 0 || by_cardinality - core->best.value < price / 16) return;
    core->tried_bonus = true;
    if (meter_spend(core->meter, WORK_PER_PIECE * core->problem->order.pieces.count)) return;
    wide bonus = BONUS_PER_GAP * (wide)(linear - core->best.value);
    int64_t copies = lightest_copies(core, bonus);
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct core_problem problem = *core->problem;
    if (copies > 0 && add_bonus(core, (int64_t)bonus, &problem.order))
        search_as_many(core, problem, (int64_t)bonus * copies);
    budget_release(core->meter.budget, mark);
}
