/* The knapsacks are filled from the smallest up, each with as few and as heavy copies as will do.
 * That keeps many light copies for the last ones, whose choice is narrowest. Heavy copies go in
 * until the room left is a typical sum of the subsets that can be listed, and a match completes
 * the fill. */
#include "packing/large_split.h"

#include "packing/stock.h"
#include "packing/subsets.h"
#include "support/random.h"

#include <math.h>

enum {
    SAMPLE = 2 * MOST_MEMBERS,
    MATCHES = 2,
    FEWEST_TRIALS = 32,
    SHORTEST_LIST = 16,
    SPREAD = 6,           /* of the sums that a match can reach, in mean weights */
    NEGLIGIBLE_BITS = 10, /* a fill this close is cheap, however much slack there is */
    WORK_PER_DRAW = 30,
    WORK_PER_TRIAL = 10
};

struct split {
    struct budget *budget;
    struct residual *residual;
    struct stock stock;
    struct matcher matcher;
    uint64_t random;
    int32_t knapsack;
    int32_t flaws;
    int64_t deadline; /* for this knapsack */
    int64_t leftover; /* the weight of the fillers that will stay out */
    int64_t untried;  /* heavier copies have had their try as the first of a fill */
};

static int64_t room_of(const struct split *split) { return split->residual->room[split->knapsack]; }

static double mean_weight(const struct split *split) {
    return (double)split->stock.total_weight / max32(1, split->stock.copy_count);
}

static void place(struct split *split, int32_t shelf, int64_t most) {
    int32_t copies = (int32_t)min64(most, split->stock.count[shelf]);
    stock_place(&split->stock, shelf, copies, split->residual, split->knapsack);
    budget_spend(split->budget, 2 * WORK_PER_DRAW);
}

/* Lists so long hold a match or two. */
static int32_t length_for(const struct split *split, int64_t room, int64_t most_waste) {
    double odds = fmin((double)room, SPREAD * mean_weight(split)) / ((double)most_waste + 1);
    return (int32_t)fmin(split->matcher.longest, SHORTEST_LIST + tuning.match_length * sqrt(odds));
}

/* Deals the matcher an even sample of the copies up to that weight, in random order. */
static void draw_sample(struct split *split, int64_t most_weight, int32_t size) {
    struct stock *stock = &split->stock;
    int32_t shelves[SAMPLE], count = 0, shelf = stock_heaviest(stock, most_weight);
    int32_t most_alike = stock->shelf_count < SAMPLE ? 4 : 2;
    double gap = fmax(1, (double)stock->shelf_count / stock->copy_count);
    while (shelf != NO_SHELF && count < size) {
        for (int32_t nth = min32(stock->count[shelf], most_alike); nth > 0 && count < size; nth--)
            shelves[count++] = shelf;
        double stride = fmax(0, shelf / (size - count + 1.0) - gap);
        int32_t skipped = (int32_t)(2 * stride * random_fraction(&split->random));
        shelf = stock_at_or_below(stock, max32(shelf - 1 - skipped, NO_SHELF));
    }
    budget_spend(split->budget, WORK_PER_DRAW * (int64_t)(count + 1));
    matcher_clear(&split->matcher);
    while (count > 0) {
        int32_t at = random_below(&split->random, count--);
        matcher_deal(&split->matcher, shelves[at], stock->weight[shelves[at]]);
        shelves[at] = shelves[count];
    }
}

/* These fill that much of the knapsack's room, or nothing. */
static bool fill_by_pair(struct split *split, int64_t room, int64_t most_waste) {
    int64_t affordable = (split->deadline - split->budget->work) / WORK_PER_TRIAL / 4;
    int32_t most = (int32_t)min64(max64(affordable, FEWEST_TRIALS), tuning.split_pair_steps);
    int32_t shelves[2], left = most;
    bool found = stock_find_pair(&split->stock, room, most_waste, shelves, &left);
    budget_spend(split->budget, WORK_PER_TRIAL * (int64_t)(most - left) + 2 * WORK_PER_DRAW);
    for (int at = 0; found && at < 2; at++)
        if (shelves[at] != NO_SHELF) place(split, shelves[at], 1);
    return found;
}

static bool fill_by_match(struct split *split, int64_t room, int64_t most_waste, int32_t length) {
    struct match matches[MATCHES];
    bool choosy = split->stock.copy_count > SAMPLE;
    int64_t typical = room / matcher_size(split->stock.copy_count, length);
    draw_sample(split, choosy ? min64(room, 3 * typical) : room, min32(SAMPLE, length));
    struct match_request request = {room, most_waste, length, most_waste > 0 ? MATCHES : 1};
    int32_t count = matcher_find(split->budget, &split->matcher, request, matches), best = 0;
    for (int32_t at = 1; at < count; at++)
        if (matches[at].waste < matches[best].waste) best = at;
    for (int side = 0; side < 2 && count > 0; side++)
        for (uint64_t mask = matches[best].mask[side]; mask; mask &= mask - 1)
            place(split, split->matcher.half[side].member[__builtin_ctzll(mask)], 1);
    return count > 0;
}

/* Tries other samples and longer lists, while there are any and the work lasts. */
static bool fill_by_matches(struct split *split, int64_t room, int64_t most_waste) {
    for (int tries = 0; tries < tuning.split_tries && !budget_stopped(split->budget); tries++) {
        int32_t length = length_for(split, room, most_waste) << min32(tries / 2, 2);
        if (fill_by_match(split, room, most_waste, length)) return true;
        if (split->budget->work >= split->deadline || split->matcher.half[0].count < length / 4)
            break;
    }
    return false;
}

/* The room to leave for a match of copies that weigh this share of the mean. */
static int64_t reserve(const struct split *split, double share, int64_t most_waste) {
    int32_t size =
        matcher_size(split->stock.copy_count, length_for(split, room_of(split), most_waste));
    return (int64_t)(share * mean_weight(split) * size);
}

/* A copy that nearly fills the largest knapsack needs light ones beside it, while there are many.
 */
static bool fill_beside_heaviest(struct split *split, int64_t most_waste) {
    struct stock *stock = &split->stock;
    int64_t room = room_of(split);
    int32_t shelf = stock_heaviest(stock, min64(room, split->untried));
    int64_t weight = stock->weight[shelf], rest = room - weight;
    if (room < residual_largest_room(split->residual) || weight <= rest ||
        weight < split->leftover / 4 ||
        rest >= reserve(split, tuning.split_first_reserve, most_waste))
        return false;
    bool filled = fill_by_pair(split, rest, most_waste) || fill_by_matches(split, rest, most_waste);
    if (filled)
        place(split, shelf, 1);
    else
        split->untried = weight - 1;
    return filled;
}

static void fill_in_bulk(struct split *split, int64_t most_waste) {
    struct stock *stock = &split->stock;
    int64_t spare = room_of(split) - reserve(split, tuning.split_first_reserve, most_waste);
    for (int32_t shelf; (shelf = stock_heaviest(stock, spare)) != NO_SHELF;) {
        place(split, shelf, spare / stock->weight[shelf]);
        spare = room_of(split) - reserve(split, tuning.split_reserve, most_waste);
    }
}

static void take_all_that_fits(struct split *split) {
    struct stock *stock = &split->stock;
    for (int32_t shelf; (shelf = stock_heaviest(stock, room_of(split))) != NO_SHELF;)
        place(split, shelf, room_of(split) / stock->weight[shelf]);
}

/* Asks for less and less, until it succeeds. */
static void fill(struct split *split, int64_t most_waste) {
    if (split->stock.total_weight > room_of(split)) {
        if (fill_by_pair(split, room_of(split), most_waste) ||
            fill_beside_heaviest(split, most_waste))
            return;
        fill_in_bulk(split, most_waste);
        for (int64_t room = room_of(split); most_waste < room / 8; most_waste = 8 * most_waste + 7)
            if (fill_by_pair(split, room, most_waste) || fill_by_matches(split, room, most_waste))
                return;
    }
    take_all_that_fits(split);
}

/* The least waste to hope for in a knapsack. With few copies in each there are few fills to choose
 * from, and little work finds few of them. */
static int64_t likely_waste(const struct split *split, int32_t knapsacks, int64_t work) {
    double room = (double)split->residual->total_room / knapsacks, mean = mean_weight(split);
    double fills = pow(knapsacks + 1, fmax(room / mean, 2) - 1);
    double length = min32(matcher_affordable(work / knapsacks, split->stock.copy_count),
                          split->matcher.longest);
    return (int64_t)(fmin(room, SPREAD * mean) / fmin(fills, length * length / 4 + SAMPLE));
}

static void fill_all(struct split *split, const struct selection *selection, int64_t work_limit) {
    struct budget *budget = split->budget;
    const struct residual *residual = split->residual;
    int32_t knapsacks = residual_open_knapsacks(residual);
    int64_t slack = selection->most_waste, deadline = budget->work + work_limit;
    int64_t likely = likely_waste(split, knapsacks, work_limit);
    split->leftover = split->stock.total_weight - residual->total_room + slack;
    for (int32_t at = 0; at < knapsacks && selection_has_fillers(selection) &&
                         budget->work < deadline - work_limit / 2;
         at++) {
        split->knapsack = sort_entry(residual->knapsacks[at]);
        split->deadline = deadline;
        if ((double)room_of(split) < SPREAD * mean_weight(split))
            fill_by_pair(split, room_of(split), 0);
    }
    for (int32_t at = 0; at < knapsacks && !budget_spend(budget, 200); at++) {
        split->knapsack = sort_entry(residual->knapsacks[at]);
        split->deadline = budget->work + (deadline - budget->work) / (knapsacks - at + 3) * 4;
        int64_t allowed =
            min64(max64(0, slack) / 4 / (knapsacks - at), room_of(split) >> NEGLIGIBLE_BITS);
        if (room_of(split) > 0) fill(split, max64(allowed, likely));
        split->flaws += room_of(split) > allowed;
        slack -= room_of(split);
    }
}

int32_t large_split(struct budget *budget, struct residual *residual,
                    const struct selection *selection, uint64_t style, int64_t work_limit) {
    budget_mark mark = budget_take_mark(budget);
    struct split split = {budget, residual, .random = random_hash(style) + (uint64_t)budget->work,
                          .untried = INT64_MAX};
    double longest = fmin(8 * sqrt((double)residual_largest_room(residual)),
                          matcher_affordable(work_limit / 8, residual->problem->copy_count));
    if (stock_open(budget, residual, selection->copies, &split.stock) &&
        split.stock.copy_count > 0 && matcher_open(budget, (int32_t)longest, &split.matcher))
        fill_all(&split, selection, work_limit);
    budget_release(budget, mark);
    return split.flaws;
}

bool weights_are_varied(struct budget *budget, const struct residual *residual,
                        const struct selection *selection) {
    budget_mark mark = budget_take_mark(budget);
    struct stock stock;
    bool varied = stock_open(budget, residual, selection->copies, &stock) &&
                  stock.copy_count / tuning.copies_per_weight <= stock.shelf_count;
    budget_release(budget, mark);
    return varied;
}

bool large_split_suits(struct budget *budget, const struct residual *residual,
                       const struct selection *selection) {
    const struct problem *problem = residual->problem;
    int64_t weight = 0, copies = 0, factor = 0;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (selection->copies[item] == 0) continue;
        copies += selection->copies[item];
        weight += selection->copies[item] * problem->weight[item];
        if (factor != 1) factor = gcd64(problem->weight[item], factor);
    }
    return copies > 0 && weight / factor / copies >= tuning.large_weight &&
           weights_are_varied(budget, residual, selection);
}
