/* How a node is bounded and divided under rules. No reduction that assumes that only weight matters
 * is used: not dominance, no-goods, the surrogate, cardinality, nor shrinking rooms. */
#ifndef MKP_RULE_NODE_H
#define MKP_RULE_NODE_H

#include "master/master.h"
#include "model/run.h"

enum { NO_GROUP = -1 };

/* A copy of the item in a knapsack of the group, or none in any. With NO_GROUP: how many copies are
 * packed. */
struct placement {
    int32_t item, group;
};

/* Narrows the residual, opens its master and solves it, starting from one with a wider residual.
 * False proves the target out of reach, unless the budget has stopped. */
bool rule_node_bound(struct run *run, struct residual *residual, struct master *master,
                     const struct master *wider, int64_t target, bool needs_lp);

/* What to branch on; its item is NO_ITEM if no packing is left to find. */
struct placement rule_node_choose(const struct master *master);

#endif
