/* For a knapsack whose prefix holds the lightest copies, with no room for one more.
 *
 * Sets with as many copies as the prefix can exchange little weight, but where a copy is worth
 * hardly more than its weight, no bound feels that. A large shift on the value of every copy makes
 * it felt, and keeps the order among those sets; the cardinality bound covers all the others.
 */
#ifndef MKP_KNAPSACK_CARDINALITY_SHIFT_H
#define MKP_KNAPSACK_CARDINALITY_SHIFT_H

#include "knapsack/core.h"

/* Where it helps, settles the sets with as many copies as the prefix, by running `search` on a
 * core of their own. Needs the sides. */
void cardinality_shift_search(struct core *core, void (*search)(struct core *));

#endif
