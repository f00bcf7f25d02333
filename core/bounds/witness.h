/* Proves from below that a master's bound cannot fall, without solving that master.
 *
 * With several items to a knapsack the linear or surrogate bound is usually final, and a good
 * packing misses it only in a few bins. The master of a remnant around those bins, plus the profit
 * of everything left in place, is a feasible mix for the whole.
 */
#ifndef MKP_WITNESS_H
#define MKP_WITNESS_H

#include "model/run.h"

/* Tries one remnant of about that many pieces. False if it would be most of the problem.
 * `selection` is the surrogate's, and the method is MKP_COLUMN_GENERATION or MKP_COMBINED. */
bool witness_seek(struct run *run, mkp_method method, const int32_t *selection, int32_t pieces,
                  int64_t work_limit);

#endif
