/* Pieces by falling density, sorted only as far as somebody looks: a quicksort put off.
 *
 * Cuts divide the array into runs. The runs are in order; the pieces within one need not be.
 * Refining moves pieces only within their run, and all comparisons are exact.
 */
#ifndef MKP_KNAPSACK_ORDER_H
#define MKP_KNAPSACK_ORDER_H

#include "knapsack/pieces.h"

struct order {
    struct pieces pieces;
    uint8_t *cut; /* pieces.count + 1 flags: whether a run starts here */
};

/* The densest pieces that fit whole, up to the first that does not: the critical piece. */
struct prefix {
    int64_t count, weight, value;
};

static inline struct piece critical_piece(struct pieces pieces, struct prefix prefix) {
    return prefix.count < pieces.count ? pieces.at[prefix.count] : WORTHLESS;
}

/* Sets the cuts: everywhere if the pieces are sorted already, otherwise at the two ends. */
void order_start(struct order order);

/* The end of the run that starts at `first`, and the start of the one that ends before `end`. */
int64_t order_run_end(struct order order, int64_t first);
int64_t order_run_start(struct order order, int64_t end);

/* Cuts a run of two or more pieces into shorter ones. */
void order_refine(struct budget *budget, struct order order, int64_t first, int64_t end);

/* Extends a prefix (zero at first) to a capacity, in linear time; finishes even when stopped. */
void order_extend_prefix(struct budget *budget, struct order order, int64_t capacity,
                         struct prefix *prefix);

#endif
