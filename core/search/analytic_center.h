/* Prices for a partial cover, from the analytic centre of its fractional completions (Sonnevend).
 *
 * At the centre, a candidate's loss is inversely proportional to its level. So the prices rule out
 * at once most candidates that no mix can use fully, where a vertex's prices rule out few. The
 * steps are those of the primal-dual interior point method. They only propose. */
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
    int64_t *prices; /* for each row */
    double *moves;   /* for each candidate, of its level */
};

/* Allocates from the budget; false if it has little room. */
bool analytic_center_open(const struct partial_cover *cover, struct analytic_center *center);

/* Reprices and propagates the cover until its levels are roughly central. False
 * proves that there is no completion. */
bool analytic_center_approach(struct analytic_center *center, struct partial_cover *cover);

/* After that: how freely the joint level of the candidates that join the two rows can move. It is
 * its squared range in Dikin's ellipsoid, up to a factor. */
double analytic_center_leeway(const struct analytic_center *center,
                              const struct partial_cover *cover, int32_t row, int32_t other);

/* For a fresh cover that has only a sample of the patterns, so nothing is ruled out. Adds to a
 * price for each row, and returns the gap at those; both are in the units that the cover came with.
 */
double analytic_center_estimate(struct analytic_center *center, struct partial_cover *cover,
                                double *prices);

#endif
