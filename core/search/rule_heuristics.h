/* Shares work among the ways to find packings under rules: local search, dives, and trees on
 * neighbourhoods of the incumbent. */
#ifndef MKP_RULE_HEURISTICS_H
#define MKP_RULE_HEURISTICS_H

#include "bounds/rule_root.h"

enum heuristic { HEURISTIC_LOCAL, HEURISTIC_DIVE, HEURISTIC_NEIGHBOURHOOD, HEURISTIC_COUNT };

/* All zero at first, but for the root. */
struct rule_heuristics {
    struct rule_root *root;
    uint64_t random;
    double freed; /* knapsacks in a neighbourhood, beyond the fewest */
    int64_t dives;
    struct account {
        int64_t credit; /* work that it may yet do */
        int fruitless;  /* turns in a row */
    } accounts[HEURISTIC_COUNT];
};

/* Gives each a share of the work, which falls while it finds nothing. */
void rule_heuristics_play(struct rule_heuristics *heuristics, int64_t work);

#endif
