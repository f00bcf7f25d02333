/* The first term of the formula for rules. */
#ifndef MKP_CHECK_CLOSURE_H
#define MKP_CHECK_CLOSURE_H

#include "check/grid.h"
#include "support/budget.h"

/* The most that the multipliers add up to, over the numbers of copies that obey `required` and
 * `requires`. False if the budget stopped. */
bool heaviest_obedient_copies(struct budget *budget, struct grid *grid, wide *total);

#endif
