/* Ways to shorten a frontier whose states all fit and whose flips only add. */
#ifndef MKP_KNAPSACK_STATE_PRUNING_H
#define MKP_KNAPSACK_STATE_PRUNING_H

#include "knapsack/frontier.h"

/* An outline is a store of rising steps. For each state it stands for, one step is at most as
 * heavy and at least as valuable. */
struct step {
    int64_t weight, value;
};

/* Two bounds on what the undecided bundles can add to a state. */
struct pruning {
    int64_t capacity, goal;
    struct bundles undecided;    /* by falling density, for the fractional knapsack */
    const struct store *outline; /* of their sets that can be part of the goal, or NULL */
};

/* Drops the states that cannot reach the goal, and stores for each of the others, as a float, by
 * how much it might pass it. False when the meter runs out, which spoils the frontier. */
bool prune_states(struct frontier *frontier, const struct pruning *pruning, struct store *promises);

/* Keeps `count` states, about the most promising. */
void prune_to_beam(struct frontier *frontier, const struct store *promises, int64_t count);

/* Fuses neighbours, as in an outline, until at most `count` are left. Histories become void. */
void prune_by_merging(struct frontier *frontier, int64_t count);

/* Writes an outline of at most `count` steps. False when there is no room. */
bool prune_outline(const struct frontier *frontier, int64_t count, struct store *outline);

#endif
