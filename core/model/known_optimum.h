/* A debugging aid, after HiGHS's HighsDebugSol: a packing known to be optimal follows the search
 * down the tree, and the process stops at the very step that loses it.
 *
 * It is passed as each copy's knapsack, with UNPACKED for copies that are left out or placed
 * already. NULL means that none is known to lie in the residual problem, and turns every check off.
 */
#ifndef MKP_KNOWN_OPTIMUM_H
#define MKP_KNOWN_OPTIMUM_H

#include "model/residual.h"

/* How many copies of the item it has still to place. */
int32_t known_copies(const struct problem *problem, const int32_t *known, int32_t item);

/* What it earns in all. */
int64_t known_profit(const struct residual *residual, const int32_t *known);

/* Whether it obeys the residual's limits on copies and rooms. */
bool known_inside(const struct residual *residual, const int32_t *known);

/* Checks a step that has narrowed the residual, or closed it if not `open`. Only a packing below
 * the target may be lost. */
void known_expect(const struct residual *residual, const int32_t *known, int64_t target, bool open,
                  const char *step);

/* What it is once a copy of the item has gone into the group's first knapsack: knapsacks of equal
 * room swap contents to agree. NULL if the group holds no such copy. Allocates from the budget. */
const int32_t *known_after_placing(struct budget *budget, const struct residual *residual,
                                   const int32_t *known, int32_t item, int32_t group);

#endif
