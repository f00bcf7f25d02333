/* Settles a small instance on the numbers as sent, where no rounding of them can: as when a
 * capacity is the floating-point sum of some weights. It takes exponential time, so its work is
 * capped. */
#ifndef MKP_EXHAUSTIVE_H
#define MKP_EXHAUSTIVE_H

#include "instance/instance.h"
#include "instance/standing.h"
#include "support/budget.h"

/* Improves the standing's packing, and marks it proven if the search ends. */
void exhaustive_search(struct budget *budget, const mkp_instance *instance,
                       struct standing *standing);

#endif
