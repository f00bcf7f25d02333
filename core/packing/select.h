/* Packs by choosing the items first, as if there were one knapsack, and splitting them after. */
#ifndef MKP_SELECT_H
#define MKP_SELECT_H

#include "model/run.h"
#include "packing/choice.h"

/* Splits the choice, searches for that much work if some is left over, makes the best of what
 * remains, and offers the packing. True if it earns the choice's profit.
 * `packing` is optional, and gets a copy. */
bool select_pack(struct run *run, const struct scope *start, const struct choice *choice,
                 uint64_t style, int64_t work_limit, int32_t *packing);

/* The same for the scope's most profitable choice, unless that earns more than `ceiling`, which no
 * packing does. Where fillers allow, it aims at `target` instead. */
void select_best(struct run *run, const struct scope *scope, int64_t target, int64_t ceiling,
                 int64_t work_limit);

#endif
