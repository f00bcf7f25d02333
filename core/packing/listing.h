/* Every pattern that can be part of a packing that reaches a target.
 *
 * At any prices, a packing earns the Lagrangian's value less its losses: what each bin's pattern is
 * worth below the best for that bin, and the margin of each piece left out. So the gap between that
 * value and the target limits the loss of every pattern, and of all together.
 */
#ifndef MKP_LISTING_H
#define MKP_LISTING_H

#include "master/oracle.h"

/* The loss for leaving out a piece that must be placed. */
#define UNSKIPPABLE INT64_MAX

/* One pattern for one group of bins. Its picks name rows. */
struct option {
    int64_t loss, waste;
    int32_t group_row, first_pick, pick_count;
};

/* Rows are the items that may still be placed, and then the groups. */
struct listing {
    const struct scope *scope;
    int64_t target;
    int64_t gap, most_waste; /* limits on the totals */
    int64_t scale;           /* loss for a step of profit */

    int32_t item_rows, row_count;
    int32_t *item_of; /* for each item row */
    int32_t *supply;  /* for each row: pieces, or bins */
    int64_t *skip;    /* for each item row: the loss for each piece left out */

    struct option *options;
    struct pick *picks;
    int32_t option_count, pick_count;
};

struct listing_limits {
    int64_t target, most_waste;
    int32_t most_options;
};

/* The oracle is not pooled, and has just been evaluated at a bound no lower than the target, with
 * no negative margin on an item that may be left out. False if there are too many options.
 * Allocates from the budget. */
bool listing_build(const struct oracle *oracle, struct listing_limits limits,
                   struct listing *listing);

#endif
