/* Checks loads against the rules as sent, in exact decimals. */
#ifndef MKP_LOAD_RULES_H
#define MKP_LOAD_RULES_H

#include "instance/instance.h"

/* Fills in each load's uses and classes, and adds up the costs. `*amounts` holds the uses, and is
 * the caller's to free. MKP_ERROR_INTERNAL if a rule is broken; whether an item is allowed in its
 * knapsack is not checked here. */
mkp_error load_rules_check(const mkp_instance *instance, mkp_load *loads, size_t count,
                           mkp_amount **amounts, struct decimal_sum *cost);

#endif
