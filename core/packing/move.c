#include "packing/move.h"

#include "support/random.h"

#include <math.h>

enum {
    MOST_COPIES = 14,
    MOST_KNAPSACKS = 7,
    MOST_SUBSETS = 2048,
    MOST_FILLS = 32,
    REFILLED_FLAWS = 4,
    TRADED_FLAWS = 3,
    TRADED_PER_KNAPSACK = 3,
    TRADED_SPARES = 4
};

#define LARGEST_NOISE 12.0F

/* A subset of the move's copies that makes one of its knapsacks sound. */
struct fill {
    uint32_t mask;
    int32_t knapsack;
    int64_t waste;
    float score;
};

struct move {
    struct layout *layout;
    int32_t copies[MOST_COPIES], copy_count; /* heavy first */
    int64_t weights[MOST_COPIES];
    int32_t knapsacks[MOST_KNAPSACKS], knapsack_count;
    int64_t sums[MOST_SUBSETS];
    uint16_t masks[MOST_SUBSETS];
    int32_t subset_count;
    struct fill fills[MOST_FILLS];
    int32_t fill_count, combinations;
    uint32_t best_fills;
    float best_score;
};

static void begin(struct move *move, struct layout *layout) {
    move->layout = layout;
    move->copy_count = move->knapsack_count = move->fill_count = move->combinations = 0;
    move->best_fills = 0;
    move->best_score = -INFINITY;
}

static int64_t work_of(const struct move *move) {
    return 700 + (int64_t)move->subset_count * (6 + move->knapsack_count) + 20 * move->combinations;
}

static void hold(struct move *move, int32_t copy) {
    int64_t weight = layout_weight(move->layout, copy);
    int32_t at = move->copy_count++;
    for (; at > 0 && move->weights[at - 1] < weight; at--) {
        move->weights[at] = move->weights[at - 1];
        move->copies[at] = move->copies[at - 1];
    }
    move->weights[at] = weight;
    move->copies[at] = copy;
}

static int32_t draw_spare(struct layout *layout) {
    int32_t at = random_below(&layout->random, layout->spare_count), copy = layout->spares[at];
    layout->spares[at] = layout->spares[--layout->spare_count];
    return copy;
}

/* Takes up to `most` copies, at random, out of a knapsack. */
static void open_knapsack(struct move *move, int32_t number, int32_t most) {
    struct layout *layout = move->layout;
    for (int32_t at = 0; at < move->knapsack_count; at++)
        if (move->knapsacks[at] == number) return;
    struct layout_knapsack *knapsack =
        &layout->knapsacks[move->knapsacks[move->knapsack_count++] = number];
    int32_t wanted = min32(most, MOST_COPIES - move->copy_count), left = knapsack->crowd;
    float rise = knapsack->place != NONE ? tuning.urge_rise : 0;
    knapsack->urge += rise;
    layout_set_flawed(layout, number, true);
    for (int32_t *link = &knapsack->first; *link != NONE && wanted > 0; left--) {
        int32_t copy = *link;
        if (wanted < left && random_below(&layout->random, left) >= wanted) {
            link = &layout->copies[copy].next;
            continue;
        }
        *link = layout->copies[copy].next;
        knapsack->crowd--;
        layout_add_room(layout, knapsack, layout_weight(layout, copy));
        layout->copies[copy].urge += rise;
        hold(move, copy);
        wanted--;
    }
}

static void open_flawed(struct move *move, int32_t knapsacks, int32_t most) {
    struct layout *layout = move->layout;
    int32_t count = layout->flawed_count, first = random_below(&layout->random, count);
    for (int32_t at = 0; at < min32(knapsacks, count); at++) {
        int32_t place =
            count <= knapsacks ? (first + at) % count : random_below(&layout->random, count);
        open_knapsack(move, layout->flawed[place], most);
    }
}

/* As many as there is room for. */
static void list_subsets(struct move *move, int64_t most_weight) {
    int32_t count = 1;
    move->sums[0] = move->masks[0] = 0;
    for (int32_t copy = 0; copy < move->copy_count; copy++)
        for (int32_t at = 0, end = min32(count, MOST_SUBSETS - 1 - count); at < end; at++) {
            move->sums[count] = move->sums[at] + move->weights[copy];
            move->masks[count] = (uint16_t)(move->masks[at] | 1U << copy);
            count += move->sums[count] <= most_weight;
        }
    move->subset_count = count;
}

static const struct layout_copy *lowest_copy(const struct move *move, uint32_t mask) {
    return &move->layout->copies[move->copies[__builtin_ctz(mask)]];
}

static float urge_of(const struct move *move, uint32_t mask) {
    float urge = 0;
    for (; mask; mask &= mask - 1) urge += lowest_copy(move, mask)->urge;
    return urge;
}

/* Keeps a uniform sample if there are too many. */
static void list_fills(struct move *move) {
    struct layout *layout = move->layout;
    int32_t seen = 0;
    float per_waste = tuning.urge_of_slack / ((float)layout->slack + 1);
    for (int32_t at = 0; at < move->knapsack_count; at++) {
        const struct layout_knapsack *knapsack = &layout->knapsacks[move->knapsacks[at]];
        for (int32_t subset = 0; subset < move->subset_count; subset++) {
            int64_t waste = knapsack->room - move->sums[subset];
            if ((uint64_t)waste > (uint64_t)layout->slack) continue;
            int32_t slot =
                seen++ < MOST_FILLS ? move->fill_count++ : random_below(&layout->random, seen);
            if (slot >= MOST_FILLS) continue;
            uint32_t mask = move->masks[subset];
            float score = knapsack->urge + urge_of(move, mask) - per_waste * (float)waste;
            move->fills[slot] = (struct fill){mask, at, waste, score};
        }
    }
}

/* Visits every set of fills that can go together, and keeps the best after noise. */
static void combine(struct move *move, int32_t from, uint32_t chosen, uint32_t taken, int64_t slack,
                    float score) {
    float drawn =
        score +
        (score + LARGEST_NOISE > move->best_score ? random_gumbel(&move->layout->random) : 0);
    if (drawn > move->best_score) {
        move->best_score = drawn;
        move->best_fills = chosen;
    }
    for (int32_t at = from; at < move->fill_count && move->combinations < tuning.move_combinations;
         at++) {
        const struct fill *fill = &move->fills[at];
        uint32_t needs = fill->mask | 1U << (MOST_COPIES + fill->knapsack);
        if (needs & taken || fill->waste > slack) continue;
        move->combinations++;
        combine(move, at + 1, chosen | 1U << at, taken | needs, slack - fill->waste,
                score + fill->score);
    }
}

/* If all the move's knapsacks are sound, one of them is no longer. */
static int32_t roomiest_flawed(const struct move *move) {
    struct layout *layout = move->layout;
    int32_t best = NONE;
    for (int32_t at = 0; at < move->knapsack_count; at++) {
        const struct layout_knapsack *knapsack = &layout->knapsacks[move->knapsacks[at]];
        if (knapsack->place != NONE &&
            (best == NONE || knapsack->room > layout->knapsacks[best].room))
            best = move->knapsacks[at];
    }
    if (best != NONE) return best;
    best = move->knapsacks[random_below(&layout->random, move->knapsack_count)];
    layout_set_flawed(layout, best, true);
    return best;
}

/* Finds a place for each copy outside `settled`. */
static void deal(const struct move *move, uint32_t settled) {
    struct layout *layout = move->layout;
    for (int32_t at = 0; at < move->copy_count; at++) {
        int32_t copy = move->copies[at];
        if (settled >> at & 1) continue;
        if (selection_is_filler(layout->selection, layout->copies[copy].item))
            layout->spares[layout->spare_count++] = copy;
        else
            layout_put(layout, copy, roomiest_flawed(move));
    }
}

static void gather_for_refill(struct move *move) {
    struct layout *layout = move->layout;
    open_flawed(move, REFILLED_FLAWS, tuning.move_copies_per_knapsack);
    if (selection_has_fillers(layout->selection))
        for (int32_t count = min32(tuning.move_spares, layout->spare_count);
             count > 0 && move->copy_count < MOST_COPIES; count--)
            hold(move, draw_spare(layout));
    for (int tries = 0; tries < MOST_KNAPSACKS && move->knapsack_count < MOST_KNAPSACKS; tries++) {
        if (move->copy_count >= (tries == 0 ? MOST_COPIES : tuning.move_copies)) break;
        int32_t at = random_below(&layout->random, residual_open_knapsacks(layout->start));
        open_knapsack(move, sort_entry(layout->start->knapsacks[at]),
                      tuning.move_copies_per_knapsack);
    }
}

int64_t move_refill(struct layout *layout) {
    struct move move;
    begin(&move, layout);
    gather_for_refill(&move);
    int64_t most_room = 0;
    for (int32_t at = 0; at < move.knapsack_count; at++)
        most_room = max64(most_room, layout->knapsacks[move.knapsacks[at]].room);
    list_subsets(&move, most_room);
    list_fills(&move);
    combine(&move, 0, 0, 0, layout->slack, 0);

    uint32_t settled = 0;
    for (uint32_t set = move.best_fills; set; set &= set - 1) {
        const struct fill *fill = &move.fills[__builtin_ctz(set)];
        for (uint32_t mask = fill->mask; mask; mask &= mask - 1)
            layout_put(layout, move.copies[__builtin_ctz(mask)], move.knapsacks[fill->knapsack]);
        layout_set_flawed(layout, move.knapsacks[fill->knapsack], false);
        settled |= fill->mask;
    }
    deal(&move, settled);
    return work_of(&move);
}

struct goods {
    uint32_t mask;
    int64_t weight, profit;
};

static struct goods goods_of(const struct move *move, uint32_t mask) {
    const struct problem *problem = move->layout->start->problem;
    struct goods goods = {.mask = mask};
    for (; mask; mask &= mask - 1) {
        goods.weight += problem->weight[lowest_copy(move, mask)->item];
        goods.profit += problem->profit[lowest_copy(move, mask)->item];
    }
    return goods;
}

static struct goods hold_spares(struct move *move) {
    struct layout *layout = move->layout;
    int32_t spares[TRADED_SPARES], count = 0;
    while (count < TRADED_SPARES && layout->spare_count > 0 &&
           (count < 2 || random_below(&layout->random, 2)))
        hold(move, spares[count++] = draw_spare(layout));
    uint32_t mask = 0;
    for (int32_t at = 0; at < move->copy_count; at++)
        for (int32_t spare = 0; spare < count; spare++)
            mask |= (uint32_t)(move->copies[at] == spares[spare]) << at;
    return goods_of(move, mask);
}

int64_t move_trade(struct layout *layout) {
    struct move move;
    begin(&move, layout);
    open_flawed(&move, TRADED_FLAWS, TRADED_PER_KNAPSACK);
    struct goods taken = hold_spares(&move), given = taken;
    list_subsets(&move, INT64_MAX);
    for (int32_t at = 0; at < move.subset_count; at++) {
        if (move.sums[at] < taken.weight - layout->slack) continue;
        struct goods offer = goods_of(&move, move.masks[at]);
        if (offer.profit > taken.profit) continue;
        float score = urge_of(&move, offer.mask) + random_gumbel(&layout->random);
        if (score <= move.best_score) continue;
        move.best_score = score;
        given = offer;
    }
    layout->slack += given.weight - taken.weight;
    layout->excess -= given.weight - taken.weight;
    for (uint32_t mask = given.mask; mask; mask &= mask - 1)
        layout->spares[layout->spare_count++] = move.copies[__builtin_ctz(mask)];
    deal(&move, given.mask);
    return work_of(&move);
}
