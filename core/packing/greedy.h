/* The quickest packing: first fit, by falling profit / weight. */
#ifndef MKP_GREEDY_H
#define MKP_GREEDY_H

#include "model/residual.h"
#include "model/run.h"

/* Places whatever still fits and offers the packing, even on a stopped budget. */
void greedy_finish(struct run *run, struct residual *residual);

/* The same with a copy, which leaves the residual as it is. */
void greedy_offer(struct run *run, const struct residual *residual);

#endif
