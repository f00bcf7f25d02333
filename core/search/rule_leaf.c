#include "search/rule_leaf.h"

#include "search/node_cover.h"

#include <string.h>

/* The leaf's own best multipliers would be 0 if the items fit as a mix, so the root's list the
 * patterns. */
static bool cover(struct run *run, const struct node *node, int64_t target, int64_t work_limit) {
    budget_mark mark = budget_take_mark(run->budget);
    struct node copy = *node;
    bool closed = master_open(run->budget, &copy.residual, false, 1e-6, &copy.master);
    if (closed) {
        memcpy(copy.master.center, node->rules.root->prices,
               (size_t)run->problem->item_count * sizeof *copy.master.center);
        filler_learn(&copy.master.pricing.filler, run->problem, node->master.pricing.filler.blends);
        copy.master.bound = node->master.bound;
        closed = node_cover(run, &copy, target, work_limit) == NODE_CLOSED;
    }
    budget_release(run->budget, mark);
    return closed;
}

enum node_status rule_leaf_settle(struct run *run, struct node *node, int64_t target,
                                  int64_t work_limit) {
    COUNT(run->budget, leaves, 1);
    if (cover(run, node, target, (int64_t)(tuning.leaf_cover_share * (double)work_limit)))
        return node_status_of(run, true);
    rule_root_pack_within(node->rules.root, &node->residual, work_limit);
    if (node_cut_off(run, node, target)) return node_status_of(run, true);
    struct master wider = node->master;
    node->rules.bounded = BY_MASTER;
    return node_bound(run, node, &wider, false, target);
}
