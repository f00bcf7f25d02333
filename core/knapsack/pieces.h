/* The bounded knapsack as a 0-1 one: an item's copies are bundled in pieces of 1, 2, 4, ... and a
 * remainder, so that every number of copies that fits is a sum of distinct pieces. */
#ifndef MKP_KNAPSACK_PIECES_H
#define MKP_KNAPSACK_PIECES_H

#include "knapsack/knapsack.h"

struct piece {
    int64_t value, weight; /* of all its copies */
    int32_t item, copies;
};

struct pieces {
    struct piece *at;
    int64_t count;
};

/* The densities 0 and infinity. */
#define WORTHLESS ((struct piece){.value = 0, .weight = 1})
#define PRICELESS ((struct piece){.value = 1, .weight = 0})

/* Leaves out whatever has no positive value or cannot fit. False when out of memory. */
bool pieces_from_items(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                       struct pieces *pieces);

/* The greatest common divisors; 1 for no pieces. */
int64_t pieces_weight_step(struct pieces pieces);
int64_t pieces_value_step(struct pieces pieces);

/* Whether `a` has strictly more value for its weight than `b`. */
static inline bool piece_is_denser(const struct piece *a, const struct piece *b) {
    return (wide)a->value * b->weight > (wide)b->value * a->weight;
}

#endif
