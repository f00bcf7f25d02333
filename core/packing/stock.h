/* Copies waiting to be placed, on shelves of equal weight. */
#ifndef MKP_STOCK_H
#define MKP_STOCK_H

#include "model/residual.h"

enum { NO_SHELF = 0 };

/* Shelves are numbered from 1, by rising weight. */
struct stock {
    int32_t shelf_count;
    int64_t *weight;
    int32_t *count;
    int32_t copy_count;
    int64_t total_weight;

    int32_t *lighter; /* leads down to the nearest shelf that is not empty */
    int32_t *next;    /* for each shelf, into `items`: the most profitable comes first */
    sort_slot *items;
    int32_t *wanted; /* for each item */
};

/* Stocks that many copies of each item, as far as the residual allows. */
bool stock_open(struct budget *budget, const struct residual *residual, const int32_t *wanted,
                struct stock *stock);

/* The heaviest shelf up to that one, or that weight, which is not empty; else NO_SHELF. */
static inline int32_t stock_at_or_below(struct stock *stock, int32_t shelf) {
    while (stock->lighter[shelf] != shelf)
        shelf = stock->lighter[shelf] = stock->lighter[stock->lighter[shelf]];
    return shelf;
}

int32_t stock_heaviest(struct stock *stock, int64_t weight);

/* Finds one copy, or else the most even pair, that fills the room closely enough. A shelf that is
 * not needed is NO_SHELF. Each pair tried uses up one of the `trials`. */
bool stock_find_pair(struct stock *stock, int64_t room, int64_t most_waste, int32_t shelves[2],
                     int32_t *trials);

/* Moves copies from a shelf into a knapsack. */
void stock_place(struct stock *stock, int32_t shelf, int32_t count, struct residual *residual,
                 int32_t knapsack);

#endif
