/* Chooses a remnant around the places where a packing falls short of a selection. */
#ifndef MKP_FLAWS_H
#define MKP_FLAWS_H

#include "packing/remnant.h"

struct flaws {
    const int32_t *packing;
    const int32_t *wanted; /* copies of each item that an ideal packing would hold */
    const int32_t *spare;  /* copies of each item that are worth having at hand */
    int32_t loose_item;    /* one of its pieces is freed in any case */
    double price;          /* of a unit of capacity */
    double negligible;     /* flaws that together lose less profit than this are left alone */
    int32_t pieces;        /* sound bins are added at random until so many pieces are free */
};

bool flaws_cut(struct budget *budget, const struct problem *problem, const struct flaws *flaws,
               uint64_t *random, struct remnant *remnant);

#endif
