/* Packs by choosing the items first, as if there were one knapsack, and splitting them after. */
#ifndef MKP_PACK_SELECTION_H
#define MKP_PACK_SELECTION_H

#include "model/run.h"
#include "packing/selection.h"

/* Splits the selection, searches for that much work if some is left over, makes the best of what
 * remains, and offers the packing. True if it earns the selection's profit.
 * `packing` is optional, and gets a copy. */
bool pack_selection(struct run *run, const struct residual *start,
                    const struct selection *selection, uint64_t style, int64_t work_limit,
                    int32_t *packing);

/* The same for the residual's most profitable selection, unless that earns more than `ceiling`,
 * which no packing does. Where fillers allow, it aims at `target` instead. */
void pack_best_selection(struct run *run, const struct residual *residual, int64_t target,
                         int64_t ceiling, int64_t work_limit);

#endif
