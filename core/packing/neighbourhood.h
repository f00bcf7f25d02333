/* Large neighbourhood search: empties a few knapsacks of the incumbent, and packs them again.
 *
 * At the root's duals, what a packing falls short of the bound is a sum of losses, one for each
 * knapsack and each copy left out. The knapsacks that lose most are chosen, with others at random.
 */
#ifndef MKP_NEIGHBOURHOOD_H
#define MKP_NEIGHBOURHOOD_H

#include "master/master.h"
#include "model/run.h"
#include "model/subproblem.h"

/* The master is of the whole problem, and has been solved at least roughly. */
void neighbourhood_search(struct run *run, const struct master *root, int64_t work_limit);

struct neighbourhoods {
    struct run *run;
    const struct master *root;
    uint64_t random;
    double *multiplier; /* for each copy */
    double *worth;      /* for each knapsack: its dual */
    double *loss;
    bool *opened, *freed;
    int32_t *packing;
    sort_slot *by_margin; /* the items, those first whose profit is nearest to their multiplier */
};

/* These two allocate from the budget, and are false when out of memory. */
bool neighbourhoods_open(struct run *run, const struct master *root, struct neighbourhoods *search);

/* Cuts about `count` knapsacks out of the incumbent, and beside them all that lose more than
 * `most_loss`. */
bool neighbourhoods_cut(struct neighbourhoods *search, int32_t count, double most_loss,
                        struct subproblem *subproblem);

/* The root's multipliers, for the items of such a subproblem. */
void neighbourhoods_multipliers(const struct neighbourhoods *search,
                                const struct subproblem *subproblem, double *multipliers);

#endif
