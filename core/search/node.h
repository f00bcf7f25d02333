/* A residual of the search with its master, and the steps that may close it. */
#ifndef MKP_NODE_H
#define MKP_NODE_H

#include "master/master.h"
#include "model/run.h"
#include "packing/selection.h"

enum { QUICK_COVER_WORK = 4000000 };

/* Not to be moved once bounded. */
struct node {
    struct residual residual;
    struct master master;
};

/* A difference in profit that is small for this problem, whatever its units. */
static inline int64_t node_grain(const struct run *run) {
    return 1 + run->problem->total_profit / run->problem->copy_count / 1000;
}

/* In each of these, a node is closed if no packing in it both reaches the target and beats the
 * run's. On a stopped budget their answers mean nothing. */

static inline int64_t node_target(const struct run *run, int64_t target) {
    return max64(target, run->lower_bound + 1);
}

static inline bool node_cut_off(const struct run *run, const struct node *node, int64_t target) {
    return node->master.bound < fine_of(node_target(run, target));
}

/* Narrows the node's residual and solves its master, starting from the parent's. `alike` says that
 * the two differ only in their limits on copies. False if the node is closed. */
bool node_bound(struct run *run, struct node *node, const struct master *parent, bool alike,
                int64_t target);

/* Lists the patterns and searches them. True if the node is closed. */
bool node_cover(struct run *run, struct node *node, int64_t target, int64_t work_limit);

/* The items that the master's mix uses, rounded to whole copies. False if they do not fit the total
 * room. Allocates from the budget. */
bool node_selection(const struct node *node, struct selection *selection);

#endif
