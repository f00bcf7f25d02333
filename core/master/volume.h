/* Good multipliers and first columns for a master, by a subgradient method. */
#ifndef MKP_VOLUME_H
#define MKP_VOLUME_H

#include "master/master.h"

/* Moves the center, and gathers columns, without an LP. `target` is below the best bound. False if
 * the work limit cut it short. */
bool master_warm_up(struct master *master, fine target, struct master_goal goal);

#endif
