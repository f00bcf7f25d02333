#include "packing/stock.h"

bool stock_open(struct budget *budget, const struct residual *residual, const int32_t *wanted,
                struct stock *stock) {
    const struct problem *problem = residual->problem;
    int32_t count = 0, shelves = 0;
    *stock = (struct stock){.wanted = BUDGET_RAW(budget, int32_t, problem->item_count)};
    if (!stock->wanted) return false;
    for (int32_t item = 0; item < problem->item_count; item++)
        count += (stock->wanted[item] = min32(wanted[item], residual->most[item])) > 0;
    stock->items = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)count);
    stock->weight = BUDGET_RAW(budget, int64_t, count + 1);
    stock->count = BUDGET_RAW(budget, int32_t, count + 1);
    stock->lighter = BUDGET_RAW(budget, int32_t, count + 1);
    stock->next = BUDGET_RAW(budget, int32_t, count + 1);
    if (!stock->items || !stock->weight || !stock->count || !stock->lighter || !stock->next)
        return false;

    for (int32_t item = 0, at = 0; at < count; item++)
        if (stock->wanted[item] > 0) stock->items[at++] = (sort_slot)item;
    sort_by_size(stock->items, stock->items + count, count, problem->weight);
    stock->weight[NO_SHELF] = stock->count[NO_SHELF] = stock->lighter[NO_SHELF] = 0;
    for (int32_t at = 0; at < count; at++) {
        int32_t item = sort_entry(stock->items[at]);
        if (problem->weight[item] != stock->weight[shelves]) {
            shelves++;
            stock->weight[shelves] = problem->weight[item];
            stock->count[shelves] = 0;
            stock->lighter[shelves] = shelves;
            stock->next[shelves] = at;
        }
        stock->count[shelves] += stock->wanted[item];
        stock->copy_count += stock->wanted[item];
        stock->total_weight += stock->wanted[item] * problem->weight[item];
    }
    stock->shelf_count = shelves;
    budget_spend(budget, 3 * (int64_t)problem->item_count + 20 * (int64_t)count);
    return true;
}

int32_t stock_heaviest(struct stock *stock, int64_t weight) {
    int32_t low = NO_SHELF, high = stock->shelf_count;
    if (weight >= stock->weight[high]) low = high;
    while (low < high) {
        int32_t middle = high - (high - low) / 2;
        if (stock->weight[middle] <= weight)
            low = middle;
        else
            high = middle - 1;
    }
    return stock_at_or_below(stock, low);
}

/* The last shelf from that one on, empty or not, of at most that weight. It is usually near. */
static int32_t climb(const struct stock *stock, int32_t shelf, int64_t weight) {
    for (int32_t step = 1; step > 0;) {
        bool onward = step <= stock->shelf_count - shelf && stock->weight[shelf + step] <= weight;
        shelf += onward ? step : 0;
        step = onward ? 2 * step : step / 2;
    }
    return shelf;
}

bool stock_find_pair(struct stock *stock, int64_t room, int64_t most_waste, int32_t shelves[2],
                     int32_t *trials) {
    int32_t top = shelves[0] = stock_heaviest(stock, room);
    shelves[1] = NO_SHELF;
    if (room - stock->weight[top] <= most_waste) return true;
    int32_t light = stock_heaviest(stock, room / 2), heavy = light;
    for (; light != NO_SHELF && *trials > 0; --*trials) {
        int64_t rest = room - stock->weight[light];
        if (rest - stock->weight[top] > most_waste) break;
        heavy = climb(stock, heavy, rest);
        shelves[0] = stock_at_or_below(stock, heavy);
        shelves[1] = light;
        if (rest - stock->weight[shelves[0]] <= most_waste &&
            stock->count[shelves[0]] > (shelves[0] == light))
            return true;
        light = stock_at_or_below(stock, light - 1);
    }
    return false;
}

void stock_place(struct stock *stock, int32_t shelf, int32_t count, struct residual *residual,
                 int32_t knapsack) {
    INVARIANT(count <= stock->count[shelf]);
    stock->count[shelf] -= count;
    stock->copy_count -= count;
    stock->total_weight -= count * stock->weight[shelf];
    if (stock->count[shelf] == 0) stock->lighter[shelf] = shelf - 1;
    while (count > 0) {
        int32_t item = sort_entry(stock->items[stock->next[shelf]]);
        int32_t copies = min32(count, stock->wanted[item]);
        residual_place(residual, item, copies, knapsack);
        count -= copies;
        stock->wanted[item] -= copies;
        stock->next[shelf] += stock->wanted[item] == 0;
    }
}
