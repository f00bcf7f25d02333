/* The master's linear program over its present columns. */
#ifndef MKP_PROGRAM_H
#define MKP_PROGRAM_H

#include "master/lp.h"
#include "master/master.h"

/* On LP_OPTIMAL, the master holds the prices and the columns' levels. */
enum lp_outcome program_solve(struct master *master, int attempt);

/* The scale of the box, and of the LP's numbers. */
double program_typical_price(const struct master *master);

/* Whether a selection keeps to the scope's limits on copies. */
bool program_allows(const struct master *master, const struct column *selection,
                    int32_t base_faults);

/* For how many items the base selection does not. */
int32_t program_base_faults(const struct master *master);

#endif
