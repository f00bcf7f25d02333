#include "master/heuristic_pricing.h"

#include "master/pair_table.h"
#include "support/random.h"

#include <string.h>

enum { NOTHING = -1 };

/* Up to three copies, as places in the list. */
struct completion {
    int32_t at[3];
    float value;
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
                                          .picks = BUDGET_RAW(budget, struct pick, items + 3),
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

static int32_t draw_stretch(struct heuristic_pricing *pricing, int32_t count, int32_t stretch) {
    return max32(0,
                 min32(random_below(&pricing->random, count + stretch) - stretch, count - stretch));
}

/* The lighter of a pair comes from a random stretch of the list, and one sweep finds its partner.
 */
static struct completion complete_by_two(struct heuristic_pricing *pricing, int64_t room) {
    struct completion best = {{NOTHING, NOTHING, NOTHING}, 0};
    int32_t fitting = heaviest_within(pricing, room),
            lights = heaviest_within(pricing, room / 2) + 1;
    if (fitting != NOTHING && available(pricing, pricing->best[fitting], 1))
        best.value = pricing->value[best.at[0] = pricing->best[fitting]];
    int32_t stretch = min32(lights, tuning.pricing_stretch);
    int32_t first = draw_stretch(pricing, lights, stretch);
    if (lights > 0) fitting = heaviest_within(pricing, room - pricing->weight[first]);
    for (int32_t light = first; light < first + stretch; light++) {
        while (pricing->weight[fitting] > room - pricing->weight[light]) fitting--;
        int32_t heavy = pricing->best[fitting];
        float value = pricing->value[light] + pricing->value[heavy];
        if (value > best.value && available(pricing, light, 1 + (light == heavy)) &&
            available(pricing, heavy, 1))
            best = (struct completion){{heavy, light, NOTHING}, value};
    }
    budget_spend(pricing->master->budget, 350 + 6 * (int64_t)stretch);
    return best;
}

/* Looks for a completion that is worth more than `least`: one of a stretch, and the best pair. */
static struct completion complete_by_three(struct heuristic_pricing *pricing, int64_t room,
                                           float least) {
    struct completion best = {{NOTHING, NOTHING, NOTHING}, least};
    int32_t count = heaviest_within(pricing, room - 2 * pricing->weight[0]) + 1;
    int32_t stretch = min32(count, tuning.triple_stretch);
    int32_t first = draw_stretch(pricing, count, stretch);
    for (int32_t third = first; third < first + stretch; third++) {
        int64_t rest = room - pricing->weight[third];
        const struct pair *pair = pair_table_within(pricing->pairs, rest);
        if (pair->value + pricing->value[third] <= best.value || pair->value == 0) continue;
        int32_t one = pair->one;
        int32_t two = pricing->best[heaviest_within(pricing, rest - pricing->weight[one])];
        float value = pricing->value[one] + pricing->value[two] + pricing->value[third];
        if (value > best.value && available(pricing, one, 1 + (one == two) + (one == third)) &&
            available(pricing, two, 1 + (two == third)) && available(pricing, third, 1))
            best = (struct completion){{one, two, third}, value};
    }
    budget_spend(pricing->master->budget, 350 + 4 * (int64_t)stretch);
    return best;
}

static int32_t hold(struct heuristic_pricing *pricing, int32_t at, int32_t count) {
    if (pricing->held[pricing->row[at]]++ == 0) pricing->picks[count++].item = pricing->row[at];
    return count;
}

/* The pattern, in `picks`, loses a few copies, may be forced to take one, and is completed for the
 * group. What completes it then counts for less, so that the next columns take other items. */
static void try_neighbour(struct heuristic_pricing *pricing, int32_t count, int32_t group,
                          int32_t forced, double threshold) {
    struct master *master = pricing->master;
    struct pick *picks = pricing->picks;
    const int64_t *weight = master->residual->problem->weight;
    int64_t room =
        master->residual->group_room[group] - (forced == NOTHING ? 0 : pricing->weight[forced]);
    if (room < 0) return;
    for (int32_t at = 0; at < count; at++) room -= picks[at].copies * weight[picks[at].item];
    for (int32_t drops = 1 + (pricing->pairs != NULL) + random_below(&pricing->random, 5) / 2;
         count > 0 && (drops > 0 || room < 0); drops--) {
        struct pick *pick = &picks[random_below(&pricing->random, count)];
        room += weight[pick->item];
        if (--pick->copies == 0) *pick = picks[--count];
    }
    for (int32_t at = 0; at < count; at++) pricing->held[picks[at].item] = picks[at].copies;
    if (forced != NOTHING && available(pricing, forced, 1)) count = hold(pricing, forced, count);
    double gain = -master->group_dual[group];
    for (const struct pick *pick = picks; pick < picks + count; pick++)
        gain += pricing->held[pick->item] * master->duals[pick->item];
    struct completion completion = pricing->pairs
                                       ? complete_by_three(pricing, room, (float)(threshold - gain))
                                       : complete_by_two(pricing, room);
    for (const int32_t *at = completion.at; at < completion.at + 3 && *at != NOTHING; at++) {
        count = hold(pricing, *at, count);
        gain += master->duals[pricing->row[*at]];
    }
    for (struct pick *pick = picks; pick < picks + count; pick++) {
        pick->copies = pricing->held[pick->item];
        pricing->held[pick->item] = 0;
    }
    if (gain <= threshold || !columns_add(&master->columns, picks, count, false)) return;
    for (const int32_t *at = completion.at; at < completion.at + 3 && *at != NOTHING; at++)
        pricing->value[*at] -= (float)(tuning.pricing_discount * gain);
}

/* Mostly the pattern's own group, and otherwise one near it. */
static int32_t choose_group(struct heuristic_pricing *pricing, int64_t weight) {
    const struct residual *residual = pricing->master->residual;
    int32_t group = residual_group_for(residual, weight);
    if (random_below(&pricing->random, 2)) group += random_below(&pricing->random, 9) - 3;
    return max32(0, min32(group, residual->group_count - 1));
}

static void read_duals(struct heuristic_pricing *pricing) {
    for (int32_t at = 0, best = 0; at < pricing->count; at++) {
        pricing->value[at] = (float)pricing->master->duals[pricing->row[at]];
        pricing->best[at] = best = pricing->value[at] > pricing->value[best] ? at : best;
    }
}

/* Returns how many columns it added. */
static int32_t vary_patterns(struct heuristic_pricing *pricing, double threshold) {
    struct master *master = pricing->master;
    struct columns *columns = &master->columns;
    int32_t known = columns->count;
    read_duals(pricing);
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
    return columns->count - known;
}

static void vary_by_triples(struct heuristic_pricing *pricing, double threshold, int32_t wanted) {
    struct budget *budget = pricing->master->budget;
    const struct residual *residual = pricing->master->residual;
    budget_mark mark = budget_take_mark(budget);
    struct pair_table pairs;
    struct priced_items items = {pricing->count, pricing->weight, pricing->value};
    read_duals(pricing);
    if (pair_table_build(budget, &items, residual_largest_room(residual), &pricing->random,
                         &pairs)) {
        pricing->pairs = &pairs;
        for (int pass = 0; pass < tuning.triple_passes && wanted > 0; pass++)
            wanted -= vary_patterns(pricing, threshold);
        pricing->pairs = NULL;
    }
    budget_release(budget, mark);
}

void heuristic_pricing_round(struct heuristic_pricing *pricing, double threshold) {
    struct master *master = pricing->master;
    enum technique outer = budget_enter(master->budget, TECHNIQUE_HEURISTIC_PRICING);
    int32_t wanted = residual_open_knapsacks(master->residual) / tuning.knapsacks_per_column + 1;
    for (int pass = 0; pass < (pricing->by_triples ? 1 : tuning.pricing_passes) && wanted > 0;
         pass++)
        wanted -= vary_patterns(pricing, threshold);
    if (wanted > 0 && pricing->by_triples) vary_by_triples(pricing, threshold, wanted);
    budget_leave(master->budget, outer);
}
