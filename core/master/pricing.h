/* Evaluates the bounding formula of a residual in integers, at multipliers that need be nothing but
 * finite.
 *
 * Whatever is packed earns its profit less its multiplier, plus its multiplier. The first part is
 * at most what the best selection of items earns at those margins, and the second at most what each
 * knapsack's best pattern is worth at those multipliers. A "combined" selection must fit the total
 * room, which gives the combined formula; without that it is the Lagrangian of column generation.
 *
 * Under rules, a selection keeps to `requires`, and a pattern to its knapsack's rules. A pattern is
 * worth its multipliers less its losses and the knapsack's cost.
 *
 * A row is an item, or a weight class under the number of its leader. Multipliers and patterns are
 * by row.
 *
 * One more multiplier, after the items', is a count multiplier on each copy in a pattern, refunded
 * for as many copies as the residual allows. If the residual fixes their number, each also earns a
 * shift, which is paid back in the same way.
 */
#ifndef MKP_PRICING_H
#define MKP_PRICING_H

#include "knapsack/filler.h"
#include "knapsack/knapsack.h"
#include "model/residual.h"

/* The bound of a residual whose obligations cannot be met. */
#define INFEASIBLE_BOUND (-(fine)FINE_UNIT)

/* Stands for any bound too large to hold. */
#define USELESS_BOUND (4 * fine_of(INT64_MAX))

struct pricing {
    struct budget *budget;
    const struct residual *residual;
    bool combined;
    struct knapsack_effort effort;
    int64_t table_work; /* for rounded tables, if they are to have more */

    int64_t scale,
        finest_scale; /* powers of ten: integer multipliers are in 1 / scale of a profit */
    int64_t shift;
    int64_t penalty; /* how far above its profit an obligatory item may be priced */

    /* For each row; 0 for the other items of a class. */
    int32_t *supply;  /* copies that may be placed */
    int64_t *ceiling; /* no higher multiplier is of use */

    /* Of the last call. */
    int64_t *multipliers, count_multiplier; /* the multipliers are net of the count multiplier */
    int32_t *selection;                     /* copies of each item */
    struct knapsack_answer *patterns;       /* for each group */
    wide upper; /* of the formula, scaled, without what the residual earned */
    fine bound;
    bool exact; /* every knapsack was solved to the tolerance */

    int64_t *reduced_profits; /* scratch */
    int32_t *optional;
    struct filler filler; /* under rules */
};

bool pricing_open(struct budget *budget, const struct residual *residual, bool combined,
                  double tolerance, struct pricing *pricing);

/* Brings `supply` and `ceiling` up to date with the residual. */
void pricing_survey(struct pricing *pricing);

/* Leaves the patterns' picks on the budget's stack. False when out of memory, and under
 * rules once the budget has stopped. */
bool pricing_evaluate(struct pricing *pricing, const double *multipliers);

/* How far the last evaluation lies above the target, in scaled units. */
static inline wide pricing_gap(const struct pricing *pricing, int64_t target) {
    return pricing->upper - (wide)(target - pricing->residual->earned) * pricing->scale;
}

/* Keeps multipliers on a grid no finer than this power of ten. */
void pricing_limit_scale(struct pricing *pricing, int64_t scale);

/* Makes later calls more precise, at a cost. False if they cannot be. */
bool pricing_sharpen(struct pricing *pricing);

#endif
