/* Removes the patterns that cannot be in any cover within the limits. All its tests are in
 * integers.
 */
#ifndef MKP_LAGRANGIAN_FIXING_H
#define MKP_LAGRANGIAN_FIXING_H

#include "search/pattern_enumeration.h"

/* What is left of an enumeration part-way through a search for a cover. */
struct shortlist {
    int32_t count;
    int32_t *patterns; /* numbers in the enumeration */
    int64_t loss_left, waste_left;
    int64_t *multipliers; /* for each item row: a Lagrangian multiplier, in units of loss */
};

struct lagrangian_fixing {
    struct budget *budget;
    const struct enumeration *enumeration;
    const int32_t *supply; /* what is left of each row */
    int32_t *degree;       /* out: each row's patterns */

    int64_t *cost;                     /* for each pattern on the shortlist */
    int64_t *least_cost, *least_waste; /* for each group row */
    int32_t *cheapest;
    int64_t *best_multipliers, most_multiplier;
    float *direction, *excess;
};

bool lagrangian_fixing_open(struct budget *budget, const struct enumeration *enumeration,
                            const int32_t *supply, struct lagrangian_fixing *fixing);

/* Spends up to that many steps on better multipliers. False if no cover is left. */
bool lagrangian_fix(struct lagrangian_fixing *fixing, struct shortlist *list, int64_t loss_left,
                    int steps);

#endif
