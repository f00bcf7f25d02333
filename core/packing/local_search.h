/* Local search that gets a whole selection into the knapsacks when nearly all must be filled
 * exactly. */
#ifndef MKP_LOCAL_SEARCH_H
#define MKP_LOCAL_SEARCH_H

#include "packing/selection.h"

/* `residual` is `start` with part of the selection placed, and ends with as much as the search
 * placed. Copies may be traded for others that `start` allows, never at a loss of profit. */
void local_search(struct budget *budget, const struct residual *start,
                  const struct selection *selection, struct residual *residual, int64_t work_limit);

#endif
