/* Checks the LP's mix of columns in integers. */
#ifndef MKP_PRIMAL_BOUND_H
#define MKP_PRIMAL_BOUND_H

#include "master/master.h"

/* Raises the master's at_least to what the columns' levels prove, and sets its usage. */
void primal_bound_update(struct master *master);

/* What the levels of a master of the whole problem prove of G or D, as those are defined: with a
 * row for each item. */
fine primal_bound_on(const struct master *master, mkp_method method);

#endif
