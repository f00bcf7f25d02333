/* Lagrangian fixing under rules, after Posta, Ferland and Michelon: an item is barred from a group
 * of knapsacks if the bound, with the item in one of them, would miss the target. */
#ifndef MKP_PLACEMENT_FIXING_H
#define MKP_PLACEMENT_FIXING_H

#include "master/master.h"

/* Narrows the master's own residual, which has bars. The groups stay as they are. */
void placement_fix(struct master *master, struct residual *residual, int64_t target);

#endif
