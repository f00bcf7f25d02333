/* The LP over the copies of the items still in doubt, under the capacity cuts. Only the cuts that
 * bind are rows, and its duals are evaluated in integers. */
#ifndef MKP_SELECTION_LP_H
#define MKP_SELECTION_LP_H

#include "master/tableau.h"
#include "search/capacity_cuts.h"

/* A column is an item in doubt. The caller narrows the tableau's bounds, to whole numbers. */
struct selection_lp {
    const struct capacity_cuts *cuts;
    const struct problem *problem;
    struct tableau tableau;
    int32_t *item_of;       /* for each column */
    int32_t *reference;     /* for each item: its copies, or in a column a number near them */
    int64_t settled_profit; /* of the other items */
    double profit_unit;

    struct selection_row {
        int32_t cut;   /* or NO_CUT */
        int64_t limit; /* less what the other items take */
        double unit;
    } * rows;

    /* The cuts in floating point, in blocks: the excess at the reference, and then each column. */
    float *blocks;
    int32_t copied, block_room;
    struct step *steps; /* scratch */

    /* Of the last solve, in 1 / scale of a profit. The scale is 0 if no copies meet the rows. */
    wide *reduced, upper;
    int64_t scale;
};

/* Takes the limits of the master's residual as they are now, and its usage for reference. Allocates
 * from the budget; false when out of memory. */
bool selection_lp_open(const struct capacity_cuts *cuts, const struct master *master,
                       struct selection_lp *lp);

/* False proves that no selection within the bounds reaches the target. */
bool selection_lp_solve(struct selection_lp *lp, int64_t target);

/* Narrows the bounds by the reduced profits of a solve that reached the target. */
void selection_lp_fix(struct selection_lp *lp, int64_t target);

#endif
