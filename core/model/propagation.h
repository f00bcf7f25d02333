/* What the rules make of the decisions in a residual. */
#ifndef MKP_PROPAGATION_H
#define MKP_PROPAGATION_H

#include "model/residual.h"

/* Regroups, bars the items that have no place left or need one that is barred, and obliges those
 * that are needed. False proves that no packing is left, unless the budget has stopped. */
bool propagate_rules(struct budget *budget, struct residual *residual);

#endif
