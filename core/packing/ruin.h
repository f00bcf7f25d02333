/* The first half of a step of local search under rules: which knapsacks to fill anew, and from
 * which copies. */
#ifndef MKP_RUIN_H
#define MKP_RUIN_H

#include "packing/stowage.h"

enum {
    MOST_RUINED = 4,   /* knapsacks in a step */
    MOST_TAKEN = 24,   /* copies out of each */
    MOST_RELATED = 16, /* waiting copies that suit each */
    MOST_DRAWN = 32,   /* other waiting copies of each duty */
    MOST_LOOSE = MOST_RUINED * (MOST_TAKEN + MOST_RELATED) + 2 * MOST_DRAWN + 1
};

struct ruin {
    struct budget *budget;
    struct stowage *stowage;
    const double *margin; /* for each item: what it is worth above its multiplier */
    uint64_t random;

    /* Of the present step. */
    int32_t knapsacks[MOST_RUINED], knapsack_count;
    struct loose {
        int32_t copy, home;
    } loose[MOST_LOOSE];
    int32_t loose_count;
    int32_t items[MOST_LOOSE], item_count; /* of the loose copies */
    int32_t *supply;                       /* loose copies of each item that are not yet put */
    bool *is_loose;                        /* for each copy */
};

/* Allocates from the budget; false when out of memory. */
bool ruin_open(struct budget *budget, struct stowage *stowage, const double *margin, uint64_t seed,
               struct ruin *ruin);

/* Each of these two starts a step. The second has one empty knapsack, and is false if the type has
 * none. */
void ruin_choose(struct ruin *ruin);
bool ruin_choose_empty(struct ruin *ruin, int32_t type);

/* Takes copies out of the knapsacks, and adds some that wait. */
void ruin_loosen(struct ruin *ruin);

/* Puts loose copies that fit. */
void ruin_put(struct ruin *ruin, int32_t item, int32_t copies, int32_t knapsack);

void ruin_undo(struct ruin *ruin);

#endif
