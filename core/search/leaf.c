#include "search/leaf.h"

#include "packing/pack_selection.h"
#include "search/dive.h"
#include "search/node_cover.h"

#include <math.h>

bool leaf_selection(const struct node *node, struct selection *selection) {
    const struct residual *residual = &node->residual;
    int32_t *copies = BUDGET_RAW(node->master.budget, int32_t, residual->problem->item_count);
    for (int32_t item = 0; copies && item < residual->problem->item_count; item++)
        copies[item] = max32(residual->least[item], (int32_t)lround(node->master.usage[item]));
    return copies && selection_of_copies(node->master.budget, residual, copies, selection);
}

int32_t leaf_doubtful_item(const struct node *node) {
    const struct residual *residual = &node->residual;
    int32_t best = NO_ITEM;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        if (residual->least[item] < residual->most[item] &&
            node->master.usage[item] > residual->least[item] + 0.5 &&
            (best == NO_ITEM || residual->problem->weight[item] > residual->problem->weight[best]))
            best = item;
    return best;
}

enum node_status leaf_pack(struct run *run, const struct node *node,
                           const struct selection *selection, int64_t target, int64_t work) {
    if (selection && selection->profit > run->lower_bound && !problem_is_bulk(run->problem))
        pack_selection(run, &node->residual, selection, 0, work, NULL);
    return node_status_of(run, node_cut_off(run, node, target));
}

/* Its list of patterns is short, or else grows short in a dive. */
static enum node_status settle_on_scale(struct run *run, struct node *node,
                                        const struct selection *selection, int64_t target,
                                        int64_t work) {
    enum node_status status = leaf_pack(run, node, selection, target, work);
    if (status == NODE_OPEN)
        status = node_cover(run, node, target, tuning.settled_leaf_cover * work);
    if (status == NODE_OPEN)
        dive_from(run, node, node->settled_profit, tuning.settled_leaf_dive * work);
    return status == NODE_OPEN ? node_status_of(run, node_cut_off(run, node, target)) : status;
}

enum node_status leaf_settle(struct run *run, struct node *node, const struct selection *selection,
                             int64_t target, int64_t work) {
    COUNT(run->budget, leaves, 1);
    if (node->settled_profit > 0) return settle_on_scale(run, node, selection, target, work);
    enum node_status status = node_cover(run, node, target, tuning.quick_cover_work);
    if (status == NODE_OPEN) status = leaf_pack(run, node, selection, target, work);
    if (status == NODE_OPEN) status = node_cover(run, node, target, work);
    if (status == NODE_OPEN) dive_from(run, node, fine_floor(node->master.bound), 2 * work);
    return status;
}
