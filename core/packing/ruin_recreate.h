/* Local search under rules: ruin and recreate, with the pricing problem as its move. */
#ifndef MKP_RUIN_RECREATE_H
#define MKP_RUIN_RECREATE_H

#include "model/residual.h"
#include "model/run.h"

struct recreation {
    const double *multipliers; /* good ones, for each item */
    const double *blends;      /* as in filler.h */

    /* A packing, which need keep only the knapsacks' own rules. If NULL, one is built. */
    const int32_t *start;

    /* Optional: it seeks one packing of all the copies that this allows, in its knapsacks. */
    const struct residual *within;
    uint64_t seed;
    int64_t work_limit;
};

/* Offers the run what it finds. */
void ruin_recreate(struct run *run, struct recreation plan);

#endif
