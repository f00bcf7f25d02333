/* Good multipliers and first columns for a master, by a subgradient method. */
#ifndef MKP_VOLUME_H
#define MKP_VOLUME_H

#include "master/master.h"

/* Moves the center, and gathers columns, without an LP. `target` is below the best bound. False if
 * the work limit cut it short. */
bool master_warm_up(struct master *master, fine target, struct master_goal goal);

/* Under rules: whether it can stand in for the LP. Many equal knapsacks all take one pattern, which
 * makes for poor subgradients. */
bool volume_suits(const struct residual *residual);

#endif
