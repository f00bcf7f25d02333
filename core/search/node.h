/* A node of the search: a residual problem with its master. */
#ifndef MKP_NODE_H
#define MKP_NODE_H

#include "master/master.h"
#include "model/run.h"
#include "search/rule_node.h"

/* Not to be moved once bounded. */
struct node {
    struct master master;
    struct residual residual;
    struct rule_node rules;

    /* If not 0: every copy is obligatory, their number has no limit, and they earn that in all. The
     * master then keeps the scale of its multipliers. */
    int64_t settled_profit;
    const int32_t *known; /* see known_optimum.h */
};

enum node_status {
    NODE_OPEN,   /* not decided */
    NODE_CLOSED, /* proven: no packing in it both reaches the target and beats the incumbent */
    NODE_STOPPED /* out of time or memory: nothing is proven, and the node is not to be used */
};

/* What a step may claim once it is done. A proof counts only if the budget has held throughout. */
static inline enum node_status node_status_of(const struct run *run, bool proven) {
    return budget_stopped(run->budget) ? NODE_STOPPED : proven ? NODE_CLOSED : NODE_OPEN;
}

/* A difference in profit that is small for this problem, whatever its units. */
static inline int64_t node_grain(const struct run *run) {
    return 1 + run->problem->total_profit / run->problem->copy_count / 1000;
}

static inline int64_t node_target(const struct run *run, int64_t target) {
    return max64(target, run->lower_bound + 1);
}

static inline bool node_cut_off(const struct run *run, const struct node *node, int64_t target) {
    return node->master.bound < fine_of(node_target(run, target));
}

/* How far the bound is above the target, in grains. */
static inline double node_gap(const struct run *run, const struct node *node, int64_t target) {
    return (double)(node->master.bound - fine_of(node_target(run, target))) /
           (double)fine_of(node_grain(run));
}

/* Starts a child as a copy of its parent's residual. False when out of memory. */
bool node_open(struct run *run, const struct node *parent, struct node *child);

/* Likewise as a copy of the root's, under rules. */
bool node_open_root(struct rule_root *root, enum bounding bounded, struct node *node);

/* To be called once a branch has narrowed the child. True if the known optimum lies in it. */
bool node_follow_known(struct node *child);

/* Narrows the node's residual and solves its master, starting from the parent's. `alike` says that
 * the two differ only in their limits on copies. */
enum node_status node_bound(struct run *run, struct node *node, const struct master *parent,
                            bool alike, int64_t target);

#endif
