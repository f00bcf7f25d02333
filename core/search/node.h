/* A scope of the search with its master, and the steps that may close it. */
#ifndef MKP_NODE_H
#define MKP_NODE_H

#include "master/master.h"
#include "model/run.h"

/* Not to be moved once bounded. */
struct node {
    struct scope scope;
    struct master master;
};

/* In each of these, a node is closed if no packing in it both reaches the target and beats the
 * run's. On a stopped budget their answers mean nothing. */

static inline int64_t node_target(const struct run *run, int64_t target) {
    return max64(target, run->lower_bound + 1);
}

static inline bool node_cut_off(const struct run *run, const struct node *node, int64_t target) {
    return node->master.bound < fine_of(node_target(run, target));
}

/* Narrows the node's scope and solves its master, starting from the parent's. `alike` says that the
 * two differ only in their limits on copies. False if the node is closed. */
bool node_bound(struct run *run, struct node *node, const struct master *parent, bool alike,
                int64_t target);

/* Lists the patterns and searches them, perhaps by their odds too. True if the node is closed. */
bool node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit, bool seek);

/* Tries to pack the items that the master's mix uses. */
void node_pack(struct run *run, const struct node *node, int64_t work_limit);

#endif
