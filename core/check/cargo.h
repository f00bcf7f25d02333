/* One knapsack and its rules, as a 0-1 knapsack in several dimensions. */
#ifndef MKP_CHECK_CARGO_H
#define MKP_CHECK_CARGO_H

#include "check/grid.h"
#include "support/budget.h"

/* Some copies of an item, which fit by themselves and are worth something; or a class's ticket. */
struct parcel {
    wide value;
    const int64_t *size; /* in each dimension */
};

/* One parcel; or a ticket and the parcels of its class, which can be taken only with it. Tickets
 * are worth nothing, and each takes 1 of a dimension that has room for max_classes. */
struct batch {
    const struct parcel *parcels;
    int64_t count;
    bool ticketed;
};

struct cargo {
    int32_t dimensions; /* one for each rule that can bind */
    int64_t *room;
    struct batch *batches;
    int64_t batch_count, parcel_count;
    wide total_value;
};

/* Values are profits less multipliers. Allocates from the budget; false if that stopped. */
bool cargo_build(struct budget *budget, struct grid *grid, int32_t knapsack, struct cargo *cargo);

#endif
