/* The master's linear program over its present columns. */
#ifndef MKP_RESTRICTED_MASTER_H
#define MKP_RESTRICTED_MASTER_H

#include "master/lp.h"
#include "master/master.h"

/* On LP_OPTIMAL, the master holds the multipliers and the columns' levels. */
enum lp_outcome restricted_master_solve(struct master *master, int attempt);

/* The scale of the box, and of the LP's numbers. */
double master_typical_multiplier(const struct master *master);

/* Whether a selection keeps to the residual's limits on copies. */
bool master_allows(const struct master *master, const struct column *selection,
                   int32_t base_faults);

/* For how many items the base selection does not. */
int32_t master_base_faults(const struct master *master);

#endif
