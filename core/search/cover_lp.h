/* Whether some mix of enumerated patterns covers every row exactly, within bounds on each.
 *
 * It is the dual simplex method with a dense inverse. A child copies its parent's without the
 * patterns and rows that are settled, so deep nodes are small. That no mix exists is proven in
 * integers, from the row of the inverse that shows it. */
#ifndef MKP_COVER_LP_H
#define MKP_COVER_LP_H

#include "search/cover_bounds.h"

struct cover_lp {
    struct budget *budget;
    const struct enumeration *enumeration;
    struct cover_bounds bounds;

    /* The patterns whose bounds differ, with their entries by place. */
    struct cover_column {
        int32_t pattern, end; /* of its entries, which follow the last column's */
        double cost, way;     /* it may rise (1) or fall (-1), or is basic (0) */
        double cell;          /* in the row that leaves */
    } * columns;
    struct pick *entries;
    int32_t column_count;

    /* The inverse has a line for each basic variable, and in it a place for each unsettled row. */
    struct cover_basic {
        int32_t pattern, column; /* negative for a slack; and for one that is settled */
        double level, low, high, norm;
    } * basis;
    double *inverse;
    int32_t *place_of; /* for each row; negative if it is settled */
    int32_t line_count, stride;
};

enum cover_lp_status { COVER_LP_MIXED, COVER_LP_IMPOSSIBLE, COVER_LP_FAILED };

/* These two allocate from the budget, and are false if it has little room. The first has the losses
 * for costs, with noise, and lower bounds of 0. The second's bounds lie within the parent's. */
bool cover_lp_open(struct budget *budget, const struct enumeration *enumeration,
                   struct cover_bounds bounds, uint64_t seed, struct cover_lp *lp);
bool cover_lp_narrow(const struct cover_lp *parent, struct cover_bounds bounds,
                     struct cover_lp *lp);

enum cover_lp_status cover_lp_solve(struct cover_lp *lp);

/* Writes the level of each pattern. */
void cover_lp_levels(const struct cover_lp *lp, double *levels);

#endif
