/* What is left of a listing part-way through a search for a cover. */
#ifndef MKP_CHOICES_H
#define MKP_CHOICES_H

#include "packing/listing.h"

struct choices {
    int32_t count;
    int32_t *options; /* numbers in the listing */
    int64_t loss_left, waste_left;

    int64_t *tolls; /* for each item row: a Lagrangian multiplier, in units of loss */

    float *odds;                        /* for each option */
    float *skip_odds;                   /* for each item row: pieces expected to be left out */
    double loss_penalty, waste_penalty; /* already in the odds, for each unit */
};

#endif
