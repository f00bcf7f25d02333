/* A small problem cut out of a packing: a few bins, and a few pieces set free. Everything else
 * stays where it is, so whatever the remnant achieves, the whole achieves on top of the fixed
 * profit. */
#ifndef MKP_REMNANT_H
#define MKP_REMNANT_H

#include "model/problem.h"

struct remnant {
    struct problem problem;
    int64_t fixed_profit;
    int32_t *packing; /* the freed pieces, as they lay */
};

/* A freed piece must be unpacked or lie in an opened bin. */
bool remnant_cut(struct budget *budget, const struct problem *whole, const int32_t *packing,
                 const bool *freed, const bool *opened, struct remnant *remnant);

#endif
