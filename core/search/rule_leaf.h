/* A node under rules in which the surrogate has chosen the items and the knapsacks. What is left is
 * whether they fit. */
#ifndef MKP_RULE_LEAF_H
#define MKP_RULE_LEAF_H

#include "search/node.h"

/* Tries exact cover and local search. If the node stays open, it has a master of its own. */
enum node_status rule_leaf_settle(struct run *run, struct node *node, int64_t target,
                                  int64_t work_limit);

#endif
