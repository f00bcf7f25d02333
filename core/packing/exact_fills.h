/* Drives the ejection search towards a packing of a whole selection. */
#ifndef MKP_EXACT_FILLS_H
#define MKP_EXACT_FILLS_H

#include "packing/selection.h"

/* `residual` is `start` with part of the selection placed. It is replaced if the search ends with
 * a better one. */
void exact_fills_search(struct budget *budget, const struct residual *start,
                        const struct selection *selection, struct residual *residual,
                        int64_t work_limit);

#endif
