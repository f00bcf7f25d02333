/* The surrogate relaxation under rules, as an LP: all knapsacks pool each resource, and an item has
 * its best terms. It decides how many copies of each item are packed, and how many knapsacks of
 * each type are paid for. Its duals are evaluated in integers. */
#ifndef MKP_RULE_SURROGATE_H
#define MKP_RULE_SURROGATE_H

#include "master/tableau.h"
#include "model/residual.h"

/* Rows are the resources, and then the pairs of an item and one that it needs, if those are few
 * enough. Columns are the items, and then the types. */
struct rule_surrogate {
    const struct problem *problem;
    struct tableau tableau;
    int32_t resource_rows;
    bool linked;
    int64_t *total;   /* of each resource, that all items use */
    double *unit;     /* of each row */
    double most_dual; /* and scale, so that no sum leaves 127 bits */
    wide *limit;      /* of each row */
    int64_t *dual;    /* of each row, in 1 / scale of a profit */
    wide *reduced;    /* of each column, likewise */
    int64_t scale;    /* 0 if the duals show that nothing meets the rows */
    wide upper;       /* scaled */
};

/* Allocates from the budget; false when out of memory. */
bool rule_surrogate_open(struct budget *budget, const struct problem *problem,
                         struct rule_surrogate *surrogate);

/* Negative if the residual has no packing. */
fine rule_surrogate_bound(struct rule_surrogate *surrogate, const struct residual *residual);

/* These refer to the last bound. The first needs it to reach the target, and narrows the limits on
 * copies to what can. */
void rule_surrogate_fix(const struct rule_surrogate *surrogate, struct residual *residual,
                        int64_t target);
double rule_surrogate_price(const struct rule_surrogate *surrogate, int32_t resource);

static inline double rule_surrogate_copies(const struct rule_surrogate *surrogate, int32_t item) {
    return surrogate->tableau.level[item];
}

static inline double rule_surrogate_knapsacks(const struct rule_surrogate *surrogate,
                                              int32_t type) {
    return surrogate->tableau.level[surrogate->problem->item_count + type];
}

#endif
