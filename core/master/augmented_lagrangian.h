/* Solves a restricted master approximately, at a cost of a few passes over its columns.
 *
 * This is the method of multipliers (Hestenes; Powell), with sweeps of coordinate descent for its
 * inner problem, restarted at their average. Its duals move little at a time, so column generation
 * needs no other stabilisation. Like lp_solve it only proposes. */
#ifndef MKP_AUGMENTED_LAGRANGIAN_H
#define MKP_AUGMENTED_LAGRANGIAN_H

#include "master/master.h"

/* Improves the columns' levels and the master's duals, from where they stand. The residual obliges
 * no copies and does not limit their number. */
void augmented_lagrangian_round(struct master *master);

#endif
