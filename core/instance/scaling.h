/* The instance on integer grids: one for profits, another for weights and capacities. Each is as
 * coarse as it can be, so the problem is the same in whatever units it was written.
 *
 * Where no grid within the limits holds the numbers exactly, profits and capacities are rounded up
 * and weights down. Every packing of the instance as sent is then one of the problem, and earns no
 * less there, so upper bounds carry over. Packings do not, and must be checked as sent.
 */
#ifndef MKP_SCALING_H
#define MKP_SCALING_H

#include "instance/instance.h"
#include "model/problem.h"

struct grid {
    int exponent;
    int64_t factor; /* a step is factor x 10^exponent */
    bool exact;
};

struct scaling {
    const mkp_instance *instance;
    struct grid profit_grid, weight_grid;
    struct problem_source source; /* every entry, in steps; a profit that does not count is <= 0 */
    int64_t weightless_profit; /* of the items that weigh no step, which the problem leaves out */
    struct problem problem;
    struct problem_origin origin;

    /* Only with rules, where the source has nothing but counts; see rule_scaling.h. */
    struct budget *budget;
    const int32_t *kind_of; /* each item entry in the problem, or LEFT_OUT */
};

/* Allocates from the budget; false when out of memory. */
bool scaling_build(struct budget *budget, const mkp_instance *instance, struct scaling *scaling);

/* The last part of that, for a scaling whose source has been changed. */
bool scaling_make_problem(struct budget *budget, struct scaling *scaling);

/* In the user's units: every digit of an exact grid, and at least 15. */
mkp_number scaling_profit(const struct scaling *scaling, fine steps, enum rounding rounding);

static inline bool scaling_rounded(const struct scaling *scaling) {
    return !scaling->profit_grid.exact || !scaling->weight_grid.exact;
}

static inline bool scaling_weightless(const struct scaling *scaling, int32_t item) {
    return scaling->source.weight[item] == 0 && item_counts(scaling->instance, item);
}

/* What weightless items add to a bound. They need a knapsack to be in, though the three bounds that
 * never assign an item to one count them all the same. */
static inline int64_t scaling_weightless_share(const struct scaling *scaling, mkp_method method) {
    bool assigns = method == MKP_COLUMN_GENERATION || method == MKP_COMBINED;
    return assigns && scaling->problem.knapsack_count == 0 ? 0 : scaling->weightless_profit;
}

#endif
