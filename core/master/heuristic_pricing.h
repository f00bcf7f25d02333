/* Many and diverse columns at little cost, whatever the weights: each pattern in use gives up a few
 * copies, and is completed by the best one, two or three that fit. It proves nothing. */
#ifndef MKP_HEURISTIC_PRICING_H
#define MKP_HEURISTIC_PRICING_H

#include "master/master.h"

struct heuristic_pricing {
    struct master *master;
    int32_t count; /* of the rows with a supply, which are listed by rising weight */
    int32_t *row;
    int64_t *weight;
    float *value;  /* the multiplier of each */
    int32_t *best; /* the most valuable of those up to each */
    int32_t *held; /* by row: copies in the pattern at hand */
    struct pick *picks;
    uint64_t random;
    bool by_triples; /* for the caller to set: try three copies when two find little */
    const struct pair_table *pairs; /* while it does */
};

bool heuristic_pricing_open(struct master *master, struct heuristic_pricing *pricing);

/* Adds columns that gain more than `threshold` at the master's duals. */
void heuristic_pricing_round(struct heuristic_pricing *pricing, double threshold);

#endif
