/* Packs by choosing the items first, as if there were one knapsack, and splitting them after. */
#ifndef MKP_SELECT_H
#define MKP_SELECT_H

#include "model/run.h"
#include "model/scope.h"

/* Splits the selection in that style, makes the best of what is left, and offers the packing.
 * True if the whole selection was placed. */
bool select_split(struct run *run, const struct scope *start, const int32_t *selection,
                  uint64_t style);

/* The same for the best selection that leaves `margin` of the total room free, and is thus easier.
 */
bool select_with_margin(struct run *run, const struct scope *start, int64_t margin);

#endif
