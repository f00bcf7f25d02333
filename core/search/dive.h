/* Seeks a packing by fixing the patterns that the master uses most, and solving it again. */
#ifndef MKP_DIVE_H
#define MKP_DIVE_H

#include "search/node.h"

/* Dives from a bounded node again and again, each time another way, until the work is spent or the
 * run has a packing that reaches `aim`. A dive that has begun is finished. */
void dive_from(struct run *run, const struct node *node, int64_t aim, int64_t work_limit);

#endif
