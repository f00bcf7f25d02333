/* A small problem cut out of a packing: a few knapsacks, and a few copies set free. Everything else
 * stays where it is, so whatever the subproblem achieves, the whole achieves on top of the fixed
 * profit. */
#ifndef MKP_SUBPROBLEM_H
#define MKP_SUBPROBLEM_H

#include "model/problem.h"

struct subproblem {
    struct problem problem;
    int64_t fixed_profit;
    int32_t *packing; /* the freed copies, as they lay */
    int32_t *copy_in_whole, *knapsack_in_whole;
};

/* A freed copy must be unpacked or lie in an opened knapsack. */
bool subproblem_cut(struct budget *budget, const struct problem *whole, const int32_t *packing,
                    const bool *freed, const bool *opened, struct subproblem *subproblem);

/* Writes a packing of the subproblem into that of the whole. */
void subproblem_paste(const struct subproblem *subproblem, const int32_t *packing, int32_t *whole);

#endif
