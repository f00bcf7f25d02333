/* Integer grids for an instance with rules: one for profits and costs, and one for each resource.
 */
#ifndef MKP_RULE_GRIDS_H
#define MKP_RULE_GRIDS_H

#include "instance/scaling.h"

/* The grids of the user's resources come after these. */
enum { MONEY_GRID, WEIGHT_GRID, RESOURCE_GRIDS, GRID_COUNT = RESOURCE_GRIDS + MKP_MAX_RESOURCES };

/* On each, the sizes of the items' numbers, with the costs, add up to at most 2^52 steps, copies
 * counted. Limits need not lie on their grids, since they can be rounded down. */
mkp_error rule_grids_fit(struct budget *budget, const mkp_instance *instance,
                         struct grid grids[GRID_COUNT]);

/* Capped at 2^62 in size. */
int64_t grid_steps(struct grid grid, mkp_number number, enum rounding rounding);

#endif
