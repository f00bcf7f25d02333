/* Where no exact fills exist, looks for a near miss: ejection search, with a price on waste that
 * rises in stages. The selection follows the waste, and what proves hard to place. */
#ifndef MKP_ANNEALING_H
#define MKP_ANNEALING_H

#include "model/run.h"
#include "packing/selection.h"

/* `residual` is `start` with part of the selection placed. It ends as the best packing found, and
 * each better one on the way is offered. */
void anneal(struct run *run, const struct residual *start, const struct selection *selection,
            struct residual *residual, int64_t work_limit);

#endif
