/* Gomory's corner relaxation, for patterns that are each used many times.
 *
 * Let the LP's basic variables take any whole values, even negative ones, at no loss. The others
 * must then add up to the supplies modulo the lattice of the basis, and the least loss at which
 * they can is a shortest path among its classes. Where the basic levels are large, the path gives
 * an optimal packing too, in a time that does not depend on the quantities. */
#ifndef MKP_CORNER_H
#define MKP_CORNER_H

#include "search/pattern_lp.h"

bool corner_suits(const struct enumeration *enumeration);

/* The program has just been solved, with no rows added. A partial enumeration will do. Offers a
 * packing if it finds one. True proves that none reaches the target and beats the incumbent. */
bool corner_search(const struct pattern_lp *lp, int64_t work_limit);

#endif
