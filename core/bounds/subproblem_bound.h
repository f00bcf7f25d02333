/* Proves from below that a master's bound cannot fall, without solving that master.
 *
 * With several items to a knapsack the linear or surrogate bound is usually final, and a good
 * packing misses it only in a few knapsacks. The master of a subproblem around those knapsacks,
 * plus the profit of everything left in place, is a feasible mix for the whole.
 */
#ifndef MKP_SUBPROBLEM_BOUND_H
#define MKP_SUBPROBLEM_BOUND_H

#include "bounds/opening.h"
#include "master/master.h"

/* Tries ever larger subproblems, of up to so many copies. The method is MKP_COLUMN_GENERATION
 * or MKP_COMBINED. */
void subproblem_bound(struct run *run, mkp_method method, const struct opening *opening,
                      int32_t most_copies, int64_t work_limit);

/* The same for the bound of a master of the whole, where the incumbent's flaws are measured by its
 * duals. */
void subproblem_bound_by_master(struct run *run, mkp_method method, const struct master *master,
                                int64_t work_limit);

#endif
