/* The undominated states that a sequence of decisions leads to, and how each came about.
 *
 * A decision is a flip: a bundle to add or, with value, weight and copies negated, one to take out.
 * States rise strictly in both weight and value, and may exceed the capacity.
 */
#ifndef MKP_KNAPSACK_FRONTIER_H
#define MKP_KNAPSACK_FRONTIER_H

#include "knapsack/bundles.h"
#include "knapsack/store.h"

/* Decisions are remembered in epochs of 32: this epoch's as bits, earlier ones in the archive. */
struct history {
    uint32_t flipped;
    int32_t earlier; /* a record of the archive, or -1 */
};

struct state {
    int64_t weight, value;
    struct history history;
};

struct frontier {
    struct meter meter;
    struct store states, spare, decisions, archive;
};

/* What the decisions still to come can do for a state: fill spare capacity at no more than the
 * density of `gain`, and shed excess weight at no less than that of `loss`. */
struct outlook {
    int64_t capacity;
    int64_t goal; /* a state that cannot reach this value is dropped */
    struct bundle gain, loss;
};

static inline const struct state *frontier_states(const struct frontier *frontier) {
    return frontier->states.memory;
}

/* Both return false when the meter's work or memory runs out, and leave the states as they were. */
bool frontier_start(struct frontier *frontier, struct meter meter, int64_t weight, int64_t value);
bool frontier_decide(struct frontier *frontier, struct bundle flip, const struct outlook *outlook);

/* The most valuable state of at most this weight, or NULL. */
const struct state *frontier_best_within(const struct frontier *frontier, int64_t weight);

/* The most that any state can reach, rounded down; at least 0. */
int64_t frontier_bound(const struct frontier *frontier, const struct outlook *outlook);

/* Writes the flips that lead to a state, and returns their number. */
int32_t frontier_trace(const struct frontier *frontier, const struct state *state,
                       struct pick *flips);

#endif
