/* The first moves of every call: a packing, the linear and surrogate bounds, and an attempt to pack
 * the surrogate's own selection, which with many items to a knapsack ends the matter. */
#ifndef MKP_OPENING_H
#define MKP_OPENING_H

#include "model/residual.h"
#include "model/run.h"

struct opening {
    struct residual residual; /* the problem as sent */
    bool all_fit;             /* every item fits some knapsack */
    struct bracket surrogate; /* of the items that do */
    int32_t *selection;       /* its best: copies of each item */
    int32_t *attempt; /* the last try at packing it: seldom the best, but flawed in few knapsacks */
    double tolerance; /* a packing this near the bound is as good as one that reaches it */
    uint64_t attempts;
    bool large_weights; /* exact fills must be searched for, and are worth it */
    bool crowded;       /* with so many copies to a knapsack, nearly every one can be filled */
};

/* False when out of memory. Even a stopped budget gets a packing. */
bool opening_play(struct run *run, double tolerance, struct opening *opening);

bool opening_surrogate_open(const struct opening *opening);

/* Goes on with the surrogate bound, of all items and of those that fit, while it is open. */
void opening_refine(struct run *run, struct opening *opening, int64_t work_limit);

/* Whether nothing yet rules out a packing at the surrogate bound. */
static inline bool opening_may_be_tight(const struct run *run, const struct opening *opening) {
    return fine_of(run->upper_bound) >= opening->surrogate.at_least;
}

/* Packing is worth about what the master that it might save would cost: with few items, only this
 * share of a round's work. */
double opening_packing_share(const struct run *run, const struct opening *opening);

/* Tries again for a packing at the surrogate bound, and failing that near it. */
void opening_repack(struct run *run, struct opening *opening, int64_t work_limit);

#endif
