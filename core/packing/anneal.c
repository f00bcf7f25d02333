/* Every chosen piece is always in some bin. A bin is sound if it is filled closely enough, and
 * otherwise flawed: it may overflow. A move frees a dozen pieces from a few flawed and a few sound
 * bins, lists every subset that would fill one of them, and draws a combination at random,
 * favouring those that leave few bins flawed and settle pieces that have long been in flawed ones.
 */
#include "packing/anneal.h"

#include "model/random.h"

#include <math.h>

enum { MOST_PIECES = 14, MOST_BINS = 7, MOST_SUBSETS = 2048, MOST_FILLS = 32, NONE = -1 };

struct piece {
    int32_t item, next;
    float urge; /* to be in a sound bin */
};

struct bin {
    int64_t room; /* negative if it overflows */
    int32_t first, crowd;
    int32_t place; /* in `flawed`, or NONE */
    float urge;
};

struct state {
    const struct scope *start;
    const struct choice *choice;
    struct piece *pieces;
    struct bin *bins;
    int32_t *flawed, flawed_count, overflowing;
    int32_t *spares, spare_count; /* pieces that are not chosen, but might be */
    int64_t slack;                /* room that sound bins may still waste */
    int64_t excess;               /* of the room in all bins over what may be wasted */
    uint64_t random;
};

struct fill {
    uint32_t mask;
    int32_t bin; /* in the move */
    int64_t waste;
    float score;
};

struct move {
    int32_t pieces[MOST_PIECES], piece_count;
    int64_t weights[MOST_PIECES];
    int32_t bins[MOST_BINS], bin_count;
    int64_t sums[MOST_SUBSETS];
    uint16_t masks[MOST_SUBSETS];
    int32_t subset_count;
    struct fill fills[MOST_FILLS];
    int32_t fill_count;
    uint32_t best; /* a set of fills */
    float best_score;
    int32_t combinations;
};

static int64_t weight_of(const struct state *state, int32_t piece) {
    return state->start->problem->weight[state->pieces[piece].item];
}

static void add_room(struct state *state, struct bin *bin, int64_t room) {
    state->overflowing += (bin->room + room < 0) - (bin->room < 0);
    bin->room += room;
    state->excess += room;
}

static void put(struct state *state, int32_t piece, int32_t number) {
    struct bin *bin = &state->bins[number];
    state->pieces[piece].next = bin->first;
    bin->first = piece;
    bin->crowd++;
    add_room(state, bin, -weight_of(state, piece));
}

static void set_flawed(struct state *state, int32_t number, bool flawed) {
    struct bin *bin = &state->bins[number];
    if (flawed == (bin->place != NONE)) return;
    state->slack += flawed ? bin->room : -bin->room;
    if (flawed) {
        state->flawed[bin->place = state->flawed_count++] = number;
    } else {
        int32_t last = state->flawed[bin->place] = state->flawed[--state->flawed_count];
        state->bins[last].place = bin->place;
        bin->place = NONE;
    }
}

static float gumbel(struct state *state) {
    return -logf(-logf((float)random_fraction(&state->random) * 0.999999F + 1e-9F));
}

/* Keeps the move's pieces in order, heavy first. */
static void hold(const struct state *state, struct move *move, int32_t piece) {
    int64_t weight = weight_of(state, piece);
    int32_t at = move->piece_count++;
    for (; at > 0 && move->weights[at - 1] < weight; at--) {
        move->weights[at] = move->weights[at - 1];
        move->pieces[at] = move->pieces[at - 1];
    }
    move->weights[at] = weight;
    move->pieces[at] = piece;
}

/* Takes up to `most` pieces, at random, out of a bin. */
static void open_bin(struct state *state, struct move *move, int32_t number, int32_t most) {
    for (int32_t at = 0; at < move->bin_count; at++)
        if (move->bins[at] == number) return;
    struct bin *bin = &state->bins[move->bins[move->bin_count++] = number];
    bool was_flawed = bin->place != NONE;
    int32_t wanted = min32(most, MOST_PIECES - move->piece_count), left = bin->crowd;
    float rise = was_flawed ? (float)0.01 : 0;
    bin->urge += rise;
    set_flawed(state, number, true);
    for (int32_t *link = &bin->first; *link != NONE && wanted > 0; left--) {
        int32_t piece = *link;
        if (wanted < left && random_below(&state->random, left) >= wanted) {
            link = &state->pieces[piece].next;
            continue;
        }
        *link = state->pieces[piece].next;
        bin->crowd--;
        add_room(state, bin, weight_of(state, piece));
        state->pieces[piece].urge += rise;
        hold(state, move, piece);
        wanted--;
    }
}

static void list_subsets(struct move *move, int64_t most_weight) {
    int32_t count = 1;
    move->sums[0] = move->masks[0] = 0;
    for (int32_t piece = 0; piece < move->piece_count; piece++)
        for (int32_t at = 0, end = min32(count, MOST_SUBSETS - 1 - count); at < end; at++) {
            move->sums[count] = move->sums[at] + move->weights[piece];
            move->masks[count] = (uint16_t)(move->masks[at] | 1U << piece);
            count += move->sums[count] <= most_weight;
        }
    move->subset_count = count;
}

static float urge_of(const struct state *state, const struct move *move, uint32_t mask) {
    float urge = 0;
    for (; mask; mask &= mask - 1) urge += state->pieces[move->pieces[__builtin_ctz(mask)]].urge;
    return urge;
}

static void list_fills(struct state *state, struct move *move) {
    int32_t seen = 0, bins = state->start->group_start[state->start->group_count];
    float per_waste = (float)0.5 * (float)min32(bins, (int)6) / ((float)state->slack + 1);
    for (int32_t at = 0; at < move->bin_count; at++) {
        const struct bin *bin = &state->bins[move->bins[at]];
        for (int32_t subset = 0; subset < move->subset_count; subset++) {
            int64_t waste = bin->room - move->sums[subset];
            if ((uint64_t)waste > (uint64_t)state->slack) continue;
            int32_t slot =
                seen++ < MOST_FILLS ? move->fill_count++ : random_below(&state->random, seen);
            if (slot < MOST_FILLS)
                move->fills[slot] =
                    (struct fill){move->masks[subset], at, waste,
                                  bin->urge + urge_of(state, move, move->masks[subset]) -
                                      per_waste * (float)waste};
        }
    }
}

/* Visits every set of fills that can go together, and keeps the best after noise. */
static void combine(struct state *state, struct move *move, int32_t from, uint32_t chosen,
                    uint32_t taken, int64_t slack, float score) {
    float drawn = score + (score + 12 > move->best_score ? gumbel(state) : 0);
    if (drawn > move->best_score) move->best_score = drawn, move->best = chosen;
    for (int32_t at = from; at < move->fill_count && move->combinations < 300; at++) {
        const struct fill *fill = &move->fills[at];
        uint32_t needs = fill->mask | 1U << (MOST_PIECES + fill->bin);
        if (needs & taken || fill->waste > slack) continue;
        move->combinations++;
        combine(state, move, at + 1, chosen | 1U << at, taken | needs, slack - fill->waste,
                score + fill->score);
    }
}

/* Deals the pieces outside `settled` to the move's flawed bins, each to the roomiest. */
static void deal(struct state *state, const struct move *move, uint32_t settled) {
    for (int32_t piece = 0; piece < move->piece_count; piece++) {
        if (settled >> piece & 1) continue;
        if (choice_is_filler(state->choice, state->pieces[move->pieces[piece]].item)) {
            state->spares[state->spare_count++] = move->pieces[piece];
            continue;
        }
        int32_t best = NONE;
        for (int32_t at = 0; at < move->bin_count; at++) {
            const struct bin *bin = &state->bins[move->bins[at]];
            if (bin->place != NONE && (best == NONE || bin->room > state->bins[best].room))
                best = move->bins[at];
        }
        if (best == NONE)
            set_flawed(state, best = move->bins[random_below(&state->random, move->bin_count)],
                       true);
        put(state, move->pieces[piece], best);
    }
}

static void open_flawed(struct state *state, struct move *move, int32_t bins, int32_t most) {
    int32_t count = state->flawed_count, first = random_below(&state->random, count);
    for (int32_t at = 0; at < min32(bins, count); at++)
        open_bin(state, move,
                 state->flawed[count <= bins ? (first + at) % count
                                             : random_below(&state->random, count)],
                 most);
}

static bool has_fillers(const struct state *state) {
    return state->choice->first_filler < state->choice->end_filler;
}

static int32_t draw_spare(struct state *state) {
    int32_t at = random_below(&state->random, state->spare_count), piece = state->spares[at];
    state->spares[at] = state->spares[--state->spare_count];
    return piece;
}

static void refill(struct state *state, struct move *move) {
    const struct scope *start = state->start;
    int32_t bins = start->group_start[start->group_count], share = (int)5;
    open_flawed(state, move, (int)4, share);
    int32_t enough = (int)11;
    for (int32_t count = 0; has_fillers(state) && count < 6 && state->spare_count > 0 &&
                            move->piece_count < MOST_PIECES;
         count++)
        hold(state, move, draw_spare(state));
    for (int tries = 0;
         tries < MOST_BINS && move->bin_count < MOST_BINS &&
         (move->piece_count < enough || tries == 0) && move->piece_count < MOST_PIECES;
         tries++)
        open_bin(state, move, order_entry(start->bins[random_below(&state->random, bins)]), share);
    int64_t most_room = 0;
    for (int32_t at = 0; at < move->bin_count; at++)
        most_room = max64(most_room, state->bins[move->bins[at]].room);
    list_subsets(move, most_room);
    list_fills(state, move);
    move->best_score = -INFINITY;
    combine(state, move, 0, 0, 0, state->slack, 0);
    uint32_t settled = 0;
    for (uint32_t set = move->best; set; set &= set - 1) {
        const struct fill *fill = &move->fills[__builtin_ctz(set)];
        for (uint32_t mask = fill->mask; mask; mask &= mask - 1)
            put(state, move->pieces[__builtin_ctz(mask)], move->bins[fill->bin]);
        set_flawed(state, move->bins[fill->bin], false);
        settled |= fill->mask;
    }
    deal(state, move, settled);
}

/* Swaps some pieces of flawed bins for spares that earn as much and fit the slack. */
static void trade(struct state *state, struct move *move) {
    const int64_t *profit = state->start->problem->profit;
    open_flawed(state, move, 3, 3);
    int64_t weight = 0, earned = 0;
    for (int32_t at = 0; at < move->piece_count; at++) {
        weight += move->weights[at];
        earned += profit[state->pieces[move->pieces[at]].item];
    }
    int64_t spare_weight = 0, spare_profit = 0;
    for (int32_t count = 0; count < 4 && state->spare_count > 0; count++) {
        int32_t piece = draw_spare(state);
        hold(state, move, piece);
        spare_weight += weight_of(state, piece);
        spare_profit += profit[state->pieces[piece].item];
        if (count > 0 && random_below(&state->random, 2)) break;
    }
    list_subsets(move, spare_weight + weight);
    float best_score = -INFINITY;
    int32_t best = NONE;
    for (int32_t at = 0; at < move->subset_count; at++) {
        if (move->sums[at] < spare_weight - state->slack) continue;
        int64_t lost = 0;
        for (uint32_t mask = move->masks[at]; mask && lost <= spare_profit; mask &= mask - 1)
            lost += profit[state->pieces[move->pieces[__builtin_ctz(mask)]].item];
        if (lost > spare_profit) continue;
        float score = urge_of(state, move, move->masks[at]) + gumbel(state);
        if (score > best_score) best_score = score, best = at;
    }
    state->slack += move->sums[best] - spare_weight;
    state->excess -= move->sums[best] - spare_weight;
    for (uint32_t mask = move->masks[best]; mask; mask &= mask - 1)
        state->spares[state->spare_count++] = move->pieces[__builtin_ctz(mask)];
    deal(state, move, move->masks[best]);
}

static int32_t roomiest(const struct state *state) {
    int32_t best = state->flawed[0];
    for (int32_t at = 1; at < state->flawed_count; at++)
        if (state->bins[state->flawed[at]].room > state->bins[best].room) best = state->flawed[at];
    return best;
}

static void load(struct state *state, const struct scope *scope) {
    const int32_t *selection = state->choice->copies;
    const struct scope *start = state->start;
    const struct problem *problem = start->problem;
    int32_t bins = start->group_start[start->group_count];
    state->slack = state->choice->most_waste;
    state->excess = start->total_room - state->slack;
    int64_t fair_share = state->slack / bins;
    for (int32_t at = 0; at < bins; at++) {
        int32_t bin = order_entry(start->bins[at]);
        state->bins[bin] = (struct bin){start->room[bin], NONE, 0, state->flawed_count, (float)7};
        state->flawed[state->flawed_count++] = bin;
    }
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t copy = 0; copy < start->most[item]; copy++) {
            int32_t piece = problem->first_piece[item] + start->placed[item] + copy;
            state->pieces[piece] = (struct piece){item, NONE, (float)-0.5};
            if (scope->packing[piece] != UNPACKED)
                put(state, piece, scope->packing[piece]);
            else if (has_fillers(state) ? choice_is_filler(state->choice, item)
                                        : copy >= selection[item])
                state->spares[state->spare_count++] = piece;
        }
    for (int32_t at = 0; at < bins; at++) {
        int32_t bin = order_entry(start->bins[at]);
        if (state->bins[bin].room <= fair_share && state->flawed_count > 1)
            set_flawed(state, bin, false);
    }
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t copy = scope->placed[item] - start->placed[item];
             copy < selection[item] && !choice_is_filler(state->choice, item); copy++)
            put(state, problem->first_piece[item] + start->placed[item] + copy, roomiest(state));
}

bool anneal_choice(struct budget *budget, const struct scope *start, const struct choice *choice,
                   struct scope *scope, int64_t work_limit) {
    const struct problem *problem = start->problem;
    budget_mark mark = budget_take_mark(budget);
    struct state state = {start,
                          choice,
                          BUDGET_RAW(budget, struct piece, problem->piece_count),
                          BUDGET_RAW(budget, struct bin, problem->bin_count),
                          BUDGET_RAW(budget, int32_t, problem->bin_count),
                          .spares = BUDGET_RAW(budget, int32_t, problem->piece_count),
                          .random = (uint64_t)budget->work << 20};
    struct move *move = BUDGET_RAW(budget, struct move, 1);
    int64_t deadline = budget->work + work_limit, moves = 0;
    bool packed = false;
    if (!budget_spend(budget, 10 * (int64_t)problem->piece_count)) {
        load(&state, scope);
        while ((state.overflowing > 0 || state.excess > 0) && budget->work < deadline) {
            move->piece_count = move->bin_count = move->fill_count = move->combinations = 0;
            if (++moves && state.spare_count > 0 && !has_fillers(&state) && moves % (int)8 == 0)
                trade(&state, move);
            else
                refill(&state, move);
            if (budget_spend(budget, 700 + (int64_t)move->subset_count * (6 + move->bin_count) +
                                         20 * move->combinations))
                break;
        }
        packed = state.overflowing == 0 && state.excess <= 0;
    }
    if (state.overflowing == 0 && moves > 0) {
        scope_assign(scope, start);
        for (int32_t at = 0; at < start->group_start[start->group_count]; at++) {
            int32_t bin = order_entry(start->bins[at]);
            for (int32_t piece = state.bins[bin].first; piece != NONE;
                 piece = state.pieces[piece].next)
                scope_place(scope, state.pieces[piece].item, 1, bin);
        }
    }
    budget_release(budget, mark);
    return packed;
}
