/* The best choice of copies where some items need others: a maximum-weight closure. */
#ifndef MKP_CLOSURE_H
#define MKP_CLOSURE_H

#include "model/problem.h"

/* Adds to `selection` up to `optional` copies of each item, such that any copy of one brings all of
 * those that it needs. `upper` is at least the best total value; it is that of the copies added
 * unless the budget stops. The values' sizes, copies counted, add up to at most 2^62. False when
 * out of memory. */
bool closure_select(struct budget *budget, const struct problem *problem, const int64_t *value,
                    const int32_t *optional, int32_t *selection, int64_t *upper);

#endif
