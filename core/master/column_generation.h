/* Solves a master: an LP over its columns, then pricing for more, until the two bounds meet. */
#ifndef MKP_COLUMN_GENERATION_H
#define MKP_COLUMN_GENERATION_H

#include "master/master.h"

/* Ends when the goal is reached, the work is spent, or lp_solve has failed too often. The master's
 * two bounds are valid in any case. */
void column_generation(struct master *master, struct master_goal goal);

/* For a residual whose copies are all obligatory, where only the multipliers' proportions matter.
 * It seeks the best with the center's sum. Those keep the list of patterns short. The bound
 * is then the copies' profit, or INFEASIBLE_BOUND if they do not fit as a mix. */
void column_generation_on_scale(struct master *master, fine profit);

#endif
