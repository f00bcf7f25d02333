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

#endif
