/* Branch and Benders cut, for a packing that reaches a target. Where few items share a knapsack,
 * nearly all the work is to rule out selections, and one master's multipliers rule out many. */
#ifndef MKP_BENDERS_H
#define MKP_BENDERS_H

#include "search/capacity_cuts.h"
#include "search/tree.h"

/* As tree_search, which it asks whether a selection that fits as a mix fits whole. The root lies
 * within the cuts' residual, and has its rooms. */
enum node_status benders_search(struct run *run, struct node *root, struct capacity_cuts *cuts,
                                struct tree_plan plan);

#endif
