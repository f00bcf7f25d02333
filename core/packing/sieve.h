/* Removes the options that cannot be in any cover within the limits. All its tests are in integers.
 */
#ifndef MKP_SIEVE_H
#define MKP_SIEVE_H

#include "packing/listing.h"

/* What is left of a listing part-way through a search for a cover. */
struct shortlist {
    int32_t count;
    int32_t *options; /* numbers in the listing */
    int64_t loss_left, waste_left;
    int64_t *tolls; /* for each item row: a Lagrangian multiplier, in units of loss */
};

struct sieve {
    struct budget *budget;
    const struct listing *listing;
    const int32_t *supply; /* what is left of each row */
    int32_t *degree;       /* out: each row's options */

    int64_t *cost;                     /* for each option on the shortlist */
    int64_t *least_cost, *least_waste; /* for each group row */
    int32_t *cheapest;
    int64_t *best_tolls, most_toll;
    float *direction, *excess;
};

bool sieve_open(struct budget *budget, const struct listing *listing, const int32_t *supply,
                struct sieve *sieve);

/* Spends up to that many steps on better tolls. False if no cover is left. */
bool sieve_shake(struct sieve *sieve, struct shortlist *list, int64_t loss_left, int steps);

#endif
