/* Packings under rules from parts of the tree: dives, and neighbourhoods of the incumbent. */
#ifndef MKP_RULE_HEURISTICS_H
#define MKP_RULE_HEURISTICS_H

#include "bounds/rule_root.h"

struct rule_heuristics {
    struct rule_root *root;
    uint64_t random;
    double freed; /* knapsacks in a neighbourhood */
    int64_t dives, dive_credit;
};

/* Gives each its share of the work. */
void rule_heuristics_play(struct rule_heuristics *heuristics, int64_t work);

#endif
