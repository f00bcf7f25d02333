#include "search/rule_leaf.h"

#include "search/node_cover.h"

#include <math.h>

/* Adds to each item's size what it uses of the resource, over what is to spare of that. */
static void add_resource(const struct residual *residual, int32_t resource, double *sizes) {
    const struct problem *problem = residual->problem;
    double room = 0, used = 0;
    for (int32_t group = 0; group < residual->group_count; group++)
        room += residual_group_size(residual, group) *
                (double)filling_rooms(&residual->filling,
                                      residual_group_knapsack(residual, group))[resource];
    for (int32_t item = 0; item < problem->item_count; item++)
        used += residual->most[item] * (double)rules_uses(problem->rules, item)[resource];
    double spare = fmax(0, room - used) + tuning.leaf_least_spare * used + 1;
    for (int32_t item = 0; item < problem->item_count; item++)
        sizes[item] += (double)rules_uses(problem->rules, item)[resource] / spare;
}

/* The leaf's own best multipliers would be 0 if the items fit as a mix. Sizes serve instead, as
 * large in all as the root's prices. Allocates from the budget. */
static double *measure_sizes(struct budget *budget, const struct node *node) {
    const struct problem *problem = node->residual.problem;
    double *sizes = BUDGET_NEW(budget, double, problem->item_count), total = 1e-300, priced = 0;
    if (!sizes) return NULL;
    for (int32_t resource = 0; resource < problem->rules->resource_count; resource++)
        add_resource(&node->residual, resource, sizes);
    for (int32_t item = 0; item < problem->item_count; item++) {
        total += node->residual.most[item] * sizes[item];
        priced += node->residual.most[item] * (node->rules.root->prices[item] + 1);
    }
    for (int32_t item = 0; item < problem->item_count; item++)
        sizes[item] = node->residual.most[item] > 0 ? sizes[item] / total * priced : 0;
    return sizes;
}

enum node_status rule_leaf_settle(struct run *run, struct node *node, int64_t target,
                                  int64_t work_limit) {
    COUNT(run->budget, leaves, 1);
    const double *sizes = measure_sizes(run->budget, node);
    if (!sizes || node_cover_at(run, node, sizes, target, work_limit) == NODE_CLOSED)
        return node_status_of(run, true);
    rule_root_pack_within(node->rules.root, &node->residual, sizes, work_limit);
    if (node_cut_off(run, node, target)) return node_status_of(run, true);
    struct master wider = node->master;
    node->rules.bounded = BY_MASTER;
    node->rules.work_limit = work_limit / 4 + 1;
    return node_bound(run, node, &wider, false, target);
}
