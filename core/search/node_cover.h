/* Closes a node without branching, where the patterns within its gap are few enough to list. */
#ifndef MKP_NODE_COVER_H
#define MKP_NODE_COVER_H

#include "search/node.h"

/* The node is bounded. */
enum node_status node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit);

/* Under rules: the same at other multipliers than the master's. It stays open unless `requires` is
 * settled. */
enum node_status node_cover_at(struct run *run, const struct node *node, const double *multipliers,
                               int64_t target, int64_t work_limit);

#endif
