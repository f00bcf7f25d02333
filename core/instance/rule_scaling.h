/* Scales an instance that has rules. Where a grid is not exact, profits are rounded up, and costs
 * and uses down, so that upper bounds carry over. */
#ifndef MKP_RULE_SCALING_H
#define MKP_RULE_SCALING_H

#include "instance/scaling.h"

/* With `moneyless`, every profit and cost is 0, which leaves the question whether a packing exists.
 * Allocates from the budget. The scaling must then stay where it is. */
mkp_error rule_scaling_build(struct budget *budget, const mkp_instance *instance, bool moneyless,
                             struct scaling *scaling);

#endif
