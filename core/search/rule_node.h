/* How a node is bounded and divided under rules. No reduction that assumes that only weight matters
 * is used: not dominance, no-goods, cardinality, nor shrinking rooms. */
#ifndef MKP_RULE_NODE_H
#define MKP_RULE_NODE_H

#include "bounds/rule_root.h"
#include "search/division.h"

/* What a node holds beside its residual and its master. */
struct rule_node {
    struct rule_root *root;

    /* Which bound it gets. A node of the surrogate's has no master of its own, but a copy of the
     * nearest one above it. */
    enum bounding { BY_SURROGATE, BY_MASTER } bounded;
    int64_t work_limit;       /* for a master; 0 for the usual */
    struct division division; /* set with the bound */
};

/* Narrows the residual and bounds it, starting from a master with a wider residual. False proves
 * the target out of reach, unless the budget has stopped. */
bool rule_node_bound(struct rule_node *node, struct residual *residual, struct master *master,
                     const struct master *wider, int64_t target);

#endif
