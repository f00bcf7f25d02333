/* What is left of a knapsack once the pieces that cannot flip are fixed. Every set that reaches
 * the core's goal is the fixed pieces plus a set of the residue. */
#ifndef MKP_KNAPSACK_RESIDUE_H
#define MKP_KNAPSACK_RESIDUE_H

#include "knapsack/core.h"

struct residue {
    struct pieces pieces; /* each fits; may be reordered */
    int64_t capacity, fixed_value;
    struct pick *picks;    /* room for a set of the pieces */
    struct pick *clearing; /* the flips that leave only the fixed pieces */
    int32_t clearing_count;
};

/* False when there is no room. The caller releases the memory. */
bool residue_collect(const struct core *core, struct residue *residue);

/* Makes the set in `picks`, which is worth this much, the core's best if it is better. */
void residue_offer(struct core *core, const struct residue *residue, int64_t value,
                   int32_t pick_count);

/* Closes the search with a table, if that takes no more than this much work. */
void residue_tabulate(struct core *core, const struct residue *residue, int64_t work);

/* squeeze.c: narrows the gap from both sides, for about this much work, and for longer while the
 * upper bound keeps falling. */
void residue_squeeze(struct core *core, struct residue *residue, int64_t work);

#endif
