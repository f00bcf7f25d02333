/* Whether a claimed packing obeys the rules. */
#ifndef MKP_OBEDIENCE_H
#define MKP_OBEDIENCE_H

#include "check/audit.h"

/* `limits`, `max_items` and `max_classes`, and what the loads say that they use. False when out of
 * memory. */
bool check_rules_of_loads(struct audit *audit);

/* `required` and `requires`, once the copies packed have been counted. */
void check_rules_of_items(struct audit *audit);

#endif
