#include "master/heuristic_pricing.h"

#include "support/random.h"

#include <string.h>

enum { NOTHING = -1 };

/* Up to two copies, as places in the list. */
struct completion {
    int32_t light, heavy;
};

bool heuristic_pricing_open(struct master *master, struct heuristic_pricing *pricing) {
    struct budget *budget = master->budget;
    const struct problem *problem = master->residual->problem;
    int32_t items = problem->item_count, count = 0;
    *pricing = (struct heuristic_pricing){.master = master,
                                          .row = BUDGET_RAW(budget, int32_t, items),
                                          .weight = BUDGET_RAW(budget, int64_t, items),
                                          .value = BUDGET_RAW(budget, float, items),
                                          .best = BUDGET_RAW(budget, int32_t, items),
                                          .held = BUDGET_NEW(budget, int32_t, items),
                                          .picks = BUDGET_RAW(budget, struct pick, items + 2),
                                          .random = (uint64_t)budget->work << 20};
    sort_slot *order = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)items);
    if (!order || budget_stopped(budget)) return false;
    for (int32_t item = 0; item < items; item++)
        if (master->pricing.supply[item] > 0) order[count++] = (sort_slot)item;
    sort_by_size(order, order + count, count, problem->weight);
    for (int32_t at = 0; at < count; at++) {
        pricing->row[at] = sort_entry(order[at]);
        pricing->weight[at] = problem->weight[pricing->row[at]];
    }
    pricing->count = count;
    return count > 0;
}

/* The last place with at most that weight, or NOTHING. */
static int32_t heaviest_within(const struct heuristic_pricing *pricing, int64_t room) {
    const int64_t *weight = pricing->weight;
    if (*weight > room) return NOTHING;
    for (int32_t count = pricing->count; count > 1; count -= count / 2)
        weight += weight[count / 2] <= room ? count / 2 : 0;
    return (int32_t)(weight - pricing->weight);
}

static bool available(const struct heuristic_pricing *pricing, int32_t at, int32_t copies) {
    int32_t row = pricing->row[at];
    return pricing->held[row] + copies <= pricing->master->pricing.supply[row];
}

/* The lighter of a pair comes from a random stretch of the list, and one sweep finds its partner.
 */
static struct completion complete(struct heuristic_pricing *pricing, int64_t room) {
    struct completion best = {NOTHING, NOTHING};
    int32_t fitting = heaviest_within(pricing, room),
            lights = heaviest_within(pricing, room / 2) + 1;
    float top = 0;
    if (fitting != NOTHING && available(pricing, pricing->best[fitting], 1))
        top = pricing->value[best.heavy = pricing->best[fitting]];
    int32_t stretch = min32(lights, tuning.pricing_stretch);
    int32_t first = max32(
        0, min32(random_below(&pricing->random, lights + stretch) - stretch, lights - stretch));
    if (lights > 0) fitting = heaviest_within(pricing, room - pricing->weight[first]);
    for (int32_t light = first; light < first + stretch; light++) {
        while (pricing->weight[fitting] > room - pricing->weight[light]) fitting--;
        int32_t heavy = pricing->best[fitting];
        float value = pricing->value[light] + pricing->value[heavy];
        if (value <= top || !available(pricing, light, 1 + (light == heavy)) ||
            !available(pricing, heavy, 1))
            continue;
        top = value;
        best = (struct completion){light, heavy};
    }
    budget_spend(pricing->master->budget, 350 + 6 * (int64_t)stretch);
    return best;
}

static int32_t hold(struct heuristic_pricing *pricing, int32_t at, int32_t count) {
    if (at != NOTHING && pricing->held[pricing->row[at]]++ == 0)
        pricing->picks[count++].item = pricing->row[at];
    return count;
}

/* The pattern, in `picks`, loses a few copies, may be forced to take one, and is completed for the
 * group. What completes it then counts for less, so that the next columns take other items. */
static bool try_neighbour(struct heuristic_pricing *pricing, int32_t count, int32_t group,
                          int32_t forced, double threshold) {
    struct master *master = pricing->master;
    struct pick *picks = pricing->picks;
    const int64_t *weight = master->residual->problem->weight;
    int64_t room =
        master->residual->group_room[group] - (forced == NOTHING ? 0 : pricing->weight[forced]);
    if (room < 0) return false;
    for (int32_t at = 0; at < count; at++) room -= picks[at].copies * weight[picks[at].item];
    for (int32_t drops = 1 + random_below(&pricing->random, 5) / 2;
         count > 0 && (drops > 0 || room < 0); drops--) {
        struct pick *pick = &picks[random_below(&pricing->random, count)];
        room += weight[pick->item];
        if (--pick->copies == 0) *pick = picks[--count];
    }
    for (int32_t at = 0; at < count; at++) pricing->held[picks[at].item] = picks[at].copies;
    if (forced != NOTHING && available(pricing, forced, 1)) count = hold(pricing, forced, count);
    struct completion completion = complete(pricing, room);
    count = hold(pricing, completion.heavy, hold(pricing, completion.light, count));
    double gain = -master->group_dual[group];
    for (struct pick *pick = picks; pick < picks + count; pick++) {
        pick->copies = pricing->held[pick->item];
        pricing->held[pick->item] = 0;
        gain += pick->copies * master->duals[pick->item];
    }
    if (gain <= threshold || !columns_add(&master->columns, picks, count, false)) return false;
    if (completion.heavy != NOTHING)
        pricing->value[completion.heavy] -= (float)(tuning.pricing_discount * gain);
    if (completion.light != NOTHING)
        pricing->value[completion.light] -= (float)(tuning.pricing_discount * gain);
    return true;
}

/* Mostly the pattern's own group, and otherwise one near it. */
static int32_t choose_group(struct heuristic_pricing *pricing, int64_t weight) {
    const struct residual *residual = pricing->master->residual;
    int32_t group = residual_group_for(residual, weight);
    if (random_below(&pricing->random, 2)) group += random_below(&pricing->random, 9) - 3;
    return max32(0, min32(group, residual->group_count - 1));
}

int32_t heuristic_pricing_round(struct heuristic_pricing *pricing, double threshold) {
    struct master *master = pricing->master;
    struct columns *columns = &master->columns;
    enum technique outer = budget_enter(master->budget, TECHNIQUE_HEURISTIC_PRICING);
    for (int32_t at = 0, best = 0; at < pricing->count; at++) {
        pricing->value[at] = (float)master->duals[pricing->row[at]];
        pricing->best[at] = best = pricing->value[at] > pricing->value[best] ? at : best;
    }
    int32_t known = columns->count;
    for (int32_t at = 0; at < known && !budget_stopped(master->budget); at++) {
        const struct column *column = &columns->at[at];
        if (column->selection ||
            random_fraction(&pricing->random) >= tuning.pricing_tries * column->level)
            continue;
        memcpy(pricing->picks, columns_picks(columns, column),
               (size_t)column->pick_count * sizeof *pricing->picks);
        try_neighbour(pricing, column->pick_count, choose_group(pricing, column->weight),
                      random_fraction(&pricing->random) < tuning.pricing_forced
                          ? random_below(&pricing->random, pricing->count)
                          : NOTHING,
                      threshold);
    }
    budget_leave(master->budget, outer);
    return columns->count - known;
}
