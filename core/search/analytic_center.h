/* Prices for a partial cover, from the analytic centre of its fractional completions (Sonnevend).
 *
 * At the centre, a candidate's loss is inversely proportional to its level. So the prices rule out
 * at once most candidates that no mix can use fully, where a vertex's prices rule out few. The steps
 * are those of the primal-dual interior point method. They only propose. */
#ifndef MKP_ANALYTIC_CENTER_H
#define MKP_ANALYTIC_CENTER_H

#include "search/partial_cover.h"
#include "support/cholesky.h"
#include "support/sort.h"

/* Scratch, for a cover and its clones. */
struct analytic_center {
    struct cholesky normal; /* a place for each row that has something left */
    sort_slot *order;
    int32_t *place_of;
    int64_t *prices;   /* for each row */
    double *total, factor; /* of all prices so far, in the first units; and of the rescaling */
    struct center_move {
        double loss, level;
    } * moves; /* for each candidate */
};

/* Allocates from the budget; false if it has little room. */
bool analytic_center_open(const struct partial_cover *cover, struct analytic_center *center);

/* Reprices and propagates the cover until its levels are roughly central, and all positive. False
 * proves that there is no completion. */
bool analytic_center_approach(struct analytic_center *center, struct partial_cover *cover);

/* After that: how freely the joint level of the candidates that hold both rows can move. It is its
 * squared range in Dikin's ellipsoid, up to a factor. */
double analytic_center_leeway(const struct analytic_center *center, const struct partial_cover *cover,
                              int32_t row, int32_t other);

/* Likewise for a cover that has only a sample of the patterns, so nothing is ruled out. The prices
 * add up in `total`. */
void analytic_center_estimate(struct analytic_center *center, struct partial_cover *cover);

#endif
