/* The master's linear program over its present columns. */
#ifndef MKP_RESTRICTED_MASTER_H
#define MKP_RESTRICTED_MASTER_H

#include "master/lp.h"
#include "master/master.h"

/* On LP_OPTIMAL, the master holds the multipliers and the columns' levels. */
enum lp_outcome restricted_master_solve(struct master *master, int attempt);

#endif
