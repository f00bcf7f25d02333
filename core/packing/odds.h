/* Estimates how likely each option is to be in a packing. A guide only: it proves nothing. */
#ifndef MKP_ODDS_H
#define MKP_ODDS_H

#include "packing/listing.h"

/* What is left of a listing part-way through a search. */
struct choices {
    int32_t count;
    int32_t *options; /* numbers in the listing */
    float *odds;      /* for each of those */
    float *skip_odds; /* for each item row: pieces expected to be left out */
    int64_t loss_left, waste_left;
    double loss_penalty, waste_penalty; /* already in the odds, for each unit */
};

/* Brings the odds closer to balance, given each row's supply and its number of options. Returns how
 * far off they were on the last sweep: near 0 for a sound problem. */
double odds_balance(struct budget *budget, const struct listing *listing, const int32_t *supply,
                    const int32_t *degree, struct choices *choices, int sweeps);

#endif
