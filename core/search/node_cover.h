/* Closes a node without branching, where the patterns within its gap are few enough to list. */
#ifndef MKP_NODE_COVER_H
#define MKP_NODE_COVER_H

#include "search/node.h"

/* The node is bounded. */
enum node_status node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit);

#endif
