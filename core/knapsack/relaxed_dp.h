/* For weights in clusters, where fractions of bundles promise far more than whole ones can keep.
 *
 * Passes decide the bundles by weight, from one end or the other, over a limited number of states.
 * A relaxed pass keeps to the limit by fusing neighbours into a state as light as the first and as
 * valuable as the last. It ends in an upper bound, and its states at each cut bound what its
 * bundles can add to any state that comes from the other end. A beam keeps the states of the
 * highest such bounds, and ends in a set. So each pass prunes the next, and the limit grows until
 * one pass stays within it, which is then exact.
 */
#ifndef MKP_KNAPSACK_RELAXED_DP_H
#define MKP_KNAPSACK_RELAXED_DP_H

#include "knapsack/reduction.h"

/* Narrows the gap from both sides, for about this much work, and for longer while the
 * upper bound keeps falling. */
void relaxed_dp_solve(struct core *core, struct reduction *reduction, int64_t work);

#endif
