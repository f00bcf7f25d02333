/* Evaluates the bounding formula of a scope in integers, at prices that need be nothing but finite.
 *
 * Whatever is packed earns its profit less its price, plus its price. The first part is at most
 * what the best selection of items earns at those margins, and the second at most what each bin's
 * best pattern is worth at those prices. A "pooled" selection must fit the total room, which gives
 * the combined formula; without that it is the Lagrangian of column generation.
 *
 * One more price, after the items', is a levy on each piece in a pattern, refunded for as many
 * pieces as the scope allows. If the scope fixes their number, each also earns a bonus, which is
 * paid back in the same way.
 */
#ifndef MKP_ORACLE_H
#define MKP_ORACLE_H

#include "knapsack/knapsack.h"
#include "model/scope.h"

/* The bound of a scope whose obligations cannot be met. */
#define INFEASIBLE_BOUND (-(fine)FINE_UNIT)

/* Stands for any bound too large to hold. */
#define USELESS_BOUND (4 * fine_of(INT64_MAX))

struct oracle {
    struct budget *budget;
    const struct scope *scope;
    bool pooled;
    struct knapsack_effort effort;

    int64_t scale, finest_scale; /* powers of ten: integer prices are in 1 / scale of a profit */
    int64_t bonus;
    int64_t penalty; /* how far above its profit an obligatory item may be priced */

    /* Of the last call. */
    int64_t *prices, levy;            /* the prices are net of the levy */
    int32_t *selection;               /* copies of each item */
    struct knapsack_answer *patterns; /* for each group */
    wide upper;                       /* of the formula, scaled, without what the scope earned */
    fine bound;
    bool exact; /* every knapsack was solved to the tolerance */

    int64_t *margins; /* scratch */
    int32_t *optional;
};

bool oracle_open(struct budget *budget, const struct scope *scope, bool pooled, double tolerance,
                 struct oracle *oracle);

/* No higher price is of use. */
static inline int64_t oracle_ceiling(const struct oracle *oracle, int32_t item) {
    if (oracle->scope->most[item] == 0) return 0;
    return oracle->scope->problem->profit[item] + oracle->bonus +
           (oracle->scope->least[item] > 0 ? oracle->penalty : 0);
}

/* Leaves the patterns' picks on the budget's stack. False when out of memory. */
bool oracle_evaluate(struct oracle *oracle, const double *prices);

/* Keeps prices on a grid no finer than this power of ten. */
void oracle_limit_scale(struct oracle *oracle, int64_t scale);

/* Makes later calls more precise, at a cost. False if they cannot be. */
bool oracle_sharpen(struct oracle *oracle);

#endif
