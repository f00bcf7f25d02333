/* Decides whether the formula for an instance with rules is at most a stated value. The formula is
 * the most that the multipliers add up to over copies that obey `required` and `requires`, plus,
 * for each copy of a knapsack, what its best filling at profits less multipliers earns beyond its
 * cost.
 */
#ifndef MKP_RULED_FORMULA_H
#define MKP_RULED_FORMULA_H

#include "instance/instance.h"
#include "support/budget.h"

/* There is one multiplier for each item entry. If `valueless`, profits and costs count as 0. When
 * the answer is "refuted", the formula is at least *reached. */
mkp_certificate_status ruled_formula_at_most(struct budget *budget, const mkp_instance *instance,
                                             const mkp_number *multipliers, bool valueless,
                                             mkp_number value, mkp_number *reached);

#endif
