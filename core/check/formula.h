/* Decides whether KP(profits - multipliers, total capacity) + the sum of KP(multipliers, capacity)
 * over the knapsacks is at most a stated value. */
#ifndef MKP_FORMULA_H
#define MKP_FORMULA_H

#include "instance/instance.h"
#include "support/budget.h"

/* There is one multiplier for each item entry, and none is negative. When the answer is "refuted",
 * the formula is at least *reached. */
mkp_certificate_status formula_at_most(struct budget *budget, const mkp_instance *instance,
                                       const mkp_number *multipliers, mkp_number value,
                                       mkp_number *reached);

#endif
