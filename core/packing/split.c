/* Heavy copies go first, which keeps the light ones for the last knapsacks, where exact fills are
 * hardest to find. A knapsack is completed by one or two copies if they fit well enough, and
 * otherwise by a subset sum over a sample of the stock. */
#include "packing/split.h"

#include "knapsack/knapsack.h"
#include "packing/stock.h"
#include "support/random.h"

enum {
    SAMPLE = 96,
    NEGLIGIBLE_BITS = 23, /* tighter fills than the slack demands leave the waste in one place */
};

struct split {
    struct budget *budget;
    struct residual *residual;
    struct stock stock;
    uint64_t style, random;
    int64_t reserve; /* bulk filling leaves room for about this many heavy copies */
};

static void fill_in_bulk(struct split *split, int32_t knapsack) {
    struct stock *stock = &split->stock;
    const int64_t *room = &split->residual->room[knapsack];
    int32_t shelf = stock_heaviest(stock, *room);
    if (split->style && shelf != NO_SHELF && random_below(&split->random, 2))
        shelf = stock_at_or_below(stock, shelf - random_below(&split->random, min32(shelf, 4)));
    if (shelf != NO_SHELF) stock_place(stock, shelf, 1, split->residual, knapsack);
    while ((shelf = stock_heaviest(stock, *room)) != NO_SHELF) {
        int64_t copies = *room / stock->weight[shelf] - split->reserve + 1;
        if (stock->total_weight <= *room) copies = stock->count[shelf];
        if (copies <= 0) return;
        stock_place(stock, shelf, (int32_t)min64(copies, stock->count[shelf]), split->residual,
                    knapsack);
    }
}

/* Prefers one copy, and then the pair whose lighter copy is heaviest. */
static bool fill_by_pair(struct split *split, int32_t knapsack, int64_t allowed_waste) {
    struct stock *stock = &split->stock;
    int64_t room = split->residual->room[knapsack];
    int32_t single = stock_heaviest(stock, room);
    if (single == NO_SHELF) return true;
    if (room - stock->weight[single] <= allowed_waste) {
        stock_place(stock, single, 1, split->residual, knapsack);
        return true;
    }
    int32_t light = stock_heaviest(stock, room / 2), trials = 0;
    for (; light != NO_SHELF && trials < tuning.split_pair_trials; trials++) {
        int64_t rest = room - stock->weight[light];
        if (rest - stock->weight[single] > allowed_waste) break;
        int32_t heavy = stock_heaviest(stock, rest);
        if (rest - stock->weight[heavy] <= allowed_waste &&
            stock->count[heavy] > (heavy == light) &&
            !(split->style && random_below(&split->random, 4) == 0)) {
            stock_place(stock, heavy, 1, split->residual, knapsack);
            stock_place(stock, light, 1, split->residual, knapsack);
            break;
        }
        light = stock_at_or_below(stock, light - 1);
    }
    budget_spend(split->budget, 20 * (int64_t)trials);
    return split->residual->room[knapsack] < room;
}

/* Up to SAMPLE shelves whose copies fit, spread evenly at random. */
static int32_t draw_sample(struct split *split, int64_t room, int32_t *shelves) {
    struct stock *stock = &split->stock;
    int32_t count = 0, shelf = stock_heaviest(stock, room);
    while (shelf != NO_SHELF && count < SAMPLE) {
        shelves[count++] = shelf;
        int32_t stride = shelf / (SAMPLE - count + 1);
        int32_t next = shelf - 1 - (stride > 1 ? random_below(&split->random, stride) : 0);
        shelf = stock_at_or_below(stock, max32(next, NO_SHELF));
    }
    return count;
}

static void fill_by_subset_sum(struct split *split, int32_t knapsack, int64_t allowed_waste) {
    int64_t room = split->residual->room[knapsack], weight[SAMPLE];
    int32_t shelves[SAMPLE], copies[SAMPLE], count = draw_sample(split, room, shelves);
    for (int32_t at = 0; at < count; at++) {
        weight[at] = split->stock.weight[shelves[at]];
        copies[at] = split->stock.count[shelves[at]];
    }
    budget_mark mark = budget_take_mark(split->budget);
    struct knapsack_effort effort = {(double)allowed_waste / (double)room, tuning.split_fill_work};
    struct knapsack_answer answer;
    if (knapsack_solve(split->budget, &(struct knapsack_items){count, weight, weight, copies}, room,
                       effort, &answer))
        for (int32_t at = 0; at < answer.pick_count; at++)
            stock_place(&split->stock, shelves[answer.picks[at].item], answer.picks[at].copies,
                        split->residual, knapsack);
    budget_release(split->budget, mark);
}

void split_selection(struct budget *budget, struct residual *residual,
                     const struct selection *selection, uint64_t style) {
    budget_mark mark = budget_take_mark(budget);
    struct split split = {budget, residual, .style = style, .random = random_hash(style)};
    split.reserve = style == 0 ? 2 : INT64_C(2) << style % 4;
    bool opened = stock_open(budget, residual, selection->copies, &split.stock);
    int32_t knapsacks = residual_open_knapsacks(residual);
    int64_t slack = selection->most_waste;
    for (int32_t at = 0; opened && at < knapsacks && !budget_spend(budget, 200); at++) {
        int32_t knapsack = sort_entry(residual->knapsacks[at]);
        int64_t allowed_waste = max64(0, slack) / 4 / (knapsacks - at);
        if (style % 2 == 0)
            allowed_waste = min64(allowed_waste, residual->room[knapsack] >> NEGLIGIBLE_BITS);
        fill_in_bulk(&split, knapsack);
        if (residual->room[knapsack] > allowed_waste &&
            !fill_by_pair(&split, knapsack, allowed_waste))
            fill_by_subset_sum(&split, knapsack, allowed_waste);
        slack -= residual->room[knapsack];
    }
    budget_release(budget, mark);
}
