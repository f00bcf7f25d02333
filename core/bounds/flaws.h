/* Chooses a subproblem around the places where a packing falls short of a selection. */
#ifndef MKP_FLAWS_H
#define MKP_FLAWS_H

#include "model/subproblem.h"

struct flaws {
    const int32_t *packing;
    const int32_t *wanted; /* copies of each item that an ideal packing would hold */
    const int32_t *spare;  /* copies of each item that are worth having at hand */
    int32_t loose_item;    /* one of its copies is freed in any case */
    double multiplier;     /* of a unit of capacity */
    double negligible;     /* flaws that together lose less profit than this are left alone */
    int32_t copies;        /* sound knapsacks are added at random until so many copies are free */
};

bool flaws_cut(struct budget *budget, const struct problem *problem, const struct flaws *flaws,
               uint64_t *random, struct subproblem *subproblem);

#endif
