/* Branch and price, for a packing that reaches a target. */
#ifndef MKP_TREE_H
#define MKP_TREE_H

#include "master/master.h"
#include "model/run.h"

struct tree_limits {
    int64_t target;
    int64_t work;          /* in all */
    int64_t work_per_leaf; /* for one choice of items */
};

/* Offers the run each packing found. True if the search was complete: no packing in the master's
 * scope both reaches the target and beats the run's. */
bool tree_search(struct run *run, const struct master *root, struct tree_limits limits);

#endif
