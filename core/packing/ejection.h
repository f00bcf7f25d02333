/* Ejection search, after Glover's ejection chains: all but a few knapsacks are filled closely, and
 * those few take pieces from the others, until the pool happens to fill them. */
#ifndef MKP_EJECTION_H
#define MKP_EJECTION_H

#include "packing/ejection_move.h"

/* Opens a board, and closes the knapsacks that waste no more than a few grains. */
bool ejection_open(struct budget *budget, const struct residual *start,
                   const struct selection *selection, const struct residual *partial,
                   struct temper temper, struct ejection *search);

/* One try at filling one knapsack. True means wind up. */
bool ejection_step(struct ejection *search);

/* Tries to pack the whole selection. `residual` is `start` with part of it placed, and ends with as
 * much as the search placed. */
void ejection_search(struct budget *budget, const struct residual *start,
                     const struct selection *selection, struct residual *residual,
                     int64_t work_limit);

#endif
