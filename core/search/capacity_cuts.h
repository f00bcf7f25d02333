/* Inequalities that every selection meets if it fits: give the items any sizes, and together they
 * are no larger than the largest pattern of each knapsack. The master's multipliers make the best
 * sizes, and these are then Benders' feasibility cuts. */
#ifndef MKP_CAPACITY_CUTS_H
#define MKP_CAPACITY_CUTS_H

#include "master/master.h"

/* Each is a row of a size for each item, and then the limit. */
struct capacity_cuts {
    struct budget *budget;
    const struct residual *residual; /* they hold within its limits; it has nothing placed */
    sort_slot *order;                /* of lifting */
    int64_t *rows;
    int32_t count, room;
};

/* Whether the rooms are small enough for a table. */
bool capacity_cuts_suit(const struct residual *residual);

/* Starts with the limits on weight and on the number of copies. The master's residual must outlive
 * the cuts. Allocates from the budget; false when out of memory. */
bool capacity_cuts_open(const struct master *master, struct capacity_cuts *cuts);

/* Adds the cut of a master's center, whose residual may be narrower. False if there is no room. */
bool capacity_cuts_add(struct capacity_cuts *cuts, const struct master *master);

static inline int64_t *capacity_cut(const struct capacity_cuts *cuts, int32_t number) {
    return &cuts->rows[(ptrdiff_t)number * (cuts->residual->problem->item_count + 1)];
}

/* Whether it is one on the number of copies. */
static inline bool capacity_cut_counts(const struct capacity_cuts *cuts, int32_t number) {
    return number > 0 && number <= residual_limits_copies(cuts->residual) + cuts->residual->counted;
}

#endif
