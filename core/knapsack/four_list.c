#include "knapsack/four_list.h"

#include "knapsack/window.h"

#include <string.h>

enum { LISTS = 4, MOST_TURNS = 16 * LISTS, WORK_PER_STATE = 20 };

/* A state of each of two frontiers, and how far they are from their half of the spare capacity. */
struct pair {
    int64_t distance, value;
    int32_t one, other;
};

struct pairs {
    struct pair *at;
    int64_t count;
};

/* Lists are to add about as much as they take out: with few bundles to take out, only light ones.
 */
static bool next_flip(const struct core *core, struct window *window, struct bundle *flip) {
    int64_t heaviest = core->prefix.count < tuning.four_list_few_bundles
                           ? core->capacity / tuning.four_list_light
                           : INT64_MAX;
    while (window_next(core, window, flip))
        if (flip->weight <= heaviest) return true;
    return false;
}

/* Where flips lose value, a full knapsack loses what lies between the linear bound and the upper
 * one. Returns how widely to spread this many flips for half of them to lose that much. */
static int64_t choose_spread(const struct core *core, int64_t flips) {
    const struct relaxation *linear = &core->linear;
    wide typical =
        (linear->scaled_bound - (wide)core->best.upper * linear->rate_weight) / (flips / 4);
    struct window window = core_empty_window(core);
    struct bundle flip;
    int64_t spread = 0;
    while (spread < tuning.four_list_spread && next_flip(core, &window, &flip) &&
           relaxation_loss(linear, flip) < typical)
        spread++;
    return max64(spread, flips);
}

/* Deals by twos, so that each list both adds and takes out; none may use up the gap alone. */
static void deal(const struct core *core, struct frontier lists[LISTS], int64_t length) {
    struct outlook outlook = core_widest_outlook(core);
    outlook.goal += (relaxation_bound(&core->linear) - core->goal) / 2;
    struct window window = core_empty_window(core);
    int64_t flips = LISTS * (64 - (int64_t)__builtin_clzll((uint64_t)length));
    int64_t spread = choose_spread(core, flips), passed = 0, dealt = 0;
    struct bundle flip;
    for (int turn = 0, full = 0; full < LISTS && turn < MOST_TURNS; turn++) {
        struct frontier *list = &lists[turn % LISTS];
        full = list->states.count >= length ? full + 1 : 0;
        if (full > 0) continue;
        for (; (passed + 2) * flips <= dealt * spread; passed += 2)
            for (int i = 0; i < 2; i++) next_flip(core, &window, &flip);
        for (int i = 0; i < 2; i++, passed++, dealt++)
            if (!next_flip(core, &window, &flip) || !frontier_decide(list, flip, &outlook)) return;
    }
}

/* Gives each state of the first list its heaviest partner that stays within `half` (side 0), or
 * its lightest that exceeds it (side 1). Weights and values are relative to the prefix. */
static void pair_up(const struct core *core, const struct frontier lists[2], int64_t half, int side,
                    struct pairs *pairs) {
    const struct state *ones = frontier_states(&lists[0]), *others = frontier_states(&lists[1]);
    struct prefix prefix = core->prefix;
    int64_t other_count = lists[1].states.count, within = other_count;
    for (int32_t one = 0; one < lists[0].states.count; one++) {
        int64_t room = half - (ones[one].weight - prefix.weight);
        while (within > 0 && others[within - 1].weight - prefix.weight > room) within--;
        int64_t other = within - 1 + side;
        if (other < 0 || other == other_count) continue;
        int64_t excess = others[other].weight - prefix.weight - room;
        int64_t value = (ones[one].value - prefix.value) + (others[other].value - prefix.value);
        pairs->at[pairs->count++] =
            (struct pair){side ? excess : -excess, value, one, (int32_t)other};
    }
}

/* How far to shift distances for the closer half of the pairs to spread over the slots. */
static int slot_shift(struct pairs pairs, int64_t slot_count) {
    int64_t of_length[64] = {0}, covered = 0;
    for (int64_t i = 0; i < pairs.count; i++)
        of_length[64 - __builtin_clzll((uint64_t)pairs.at[i].distance)]++;
    int length = 0, shift = 0;
    while (2 * (covered += of_length[length]) < pairs.count) length++;
    while ((UINT64_C(1) << length >> shift) > (uint64_t)slot_count) shift++;
    return shift;
}

static void adopt(struct core *core, const struct frontier lists[LISTS], const struct pair *under,
                  const struct pair *over) {
    const int32_t chosen[LISTS] = {under->one, under->other, over->one, over->other};
    int32_t count = 0;
    for (int i = 0; i < LISTS; i++)
        count += frontier_trace(&lists[i], frontier_states(&lists[i]) + chosen[i],
                                core->best.picks + count);
    core_improve(core, core->prefix.value + under->value + over->value, count);
}

/* In place of a sort, a slot remembers the most valuable pair that is no further over. */
static void match(struct core *core, const struct frontier lists[LISTS], struct pairs under,
                  struct pairs over, int32_t *slots, int64_t slot_count) {
    int shift = slot_shift(over, slot_count);
    memset(slots, -1, (size_t)slot_count * sizeof *slots);
    for (int32_t i = 0; i < over.count; i++)
        slots[min64(over.at[i].distance >> shift, slot_count - 1)] = i;
    int32_t best = -1;
    for (int32_t *slot = slots; slot < slots + slot_count; slot++) {
        if (*slot >= 0 && (best < 0 || over.at[*slot].value > over.at[best].value)) best = *slot;
        *slot = best;
    }
    for (const struct pair *pair = under.at; pair < under.at + under.count; pair++) {
        int64_t slot = min64(pair->distance >> shift, slot_count - 1);
        if (slot > 0 && slots[slot] >= 0 && over.at[slots[slot]].distance > pair->distance) slot--;
        if (slots[slot] < 0) continue;
        const struct pair *partner = &over.at[slots[slot]];
        if (partner->distance <= pair->distance &&
            core->prefix.value + pair->value + partner->value > core->best.value)
            adopt(core, lists, pair, partner);
    }
}

static void combine(struct core *core, const struct frontier lists[LISTS]) {
    struct budget *budget = core->meter.budget;
    int64_t longest = max64(lists[0].states.count, lists[2].states.count),
            slot_count = 2 * longest + 1;
    if (meter_spend(core->meter, 2 * WORK_PER_STATE * longest) ||
        !meter_has_room(core->meter, slot_count, sizeof(struct pair) + sizeof(int32_t)))
        return;
    struct pair *pairs = BUDGET_RAW(budget, struct pair, 2 * longest);
    int32_t *slots = BUDGET_RAW(budget, int32_t, slot_count);
    if (!pairs || !slots) return;
    struct pairs under = {pairs, 0}, over = {pairs + longest, 0};
    int64_t spare = core->capacity - core->prefix.weight;
    int64_t half = spare / 2;
    if (core->sides[0].count_multiplier > 0 && core->best.upper <= core_bound_with_fewer(core))
        half -= core_flip_at(core, core->prefix.count).weight / 2; /* this half drops a copy */
    pair_up(core, lists, half, 0, &under);
    pair_up(core, lists + 2, spare - half, 1, &over);
    match(core, lists, under, over, slots, slot_count);
}

void four_list_fill(struct core *core, int64_t length) {
    INVARIANT(core->has_sides);
    if (!tuning.use_four_list) return;
    COUNT(core->meter.budget, four_list_calls, 1);
    budget_mark mark = budget_take_mark(core->meter.budget);
    struct frontier lists[LISTS];
    int started = 0;
    while (started < LISTS &&
           frontier_start(&lists[started], core->meter, core->prefix.weight, core->prefix.value))
        started++;
    if (started == LISTS) {
        deal(core, lists, length);
        combine(core, lists);
    }
    budget_release(core->meter.budget, mark);
}
