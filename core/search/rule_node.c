#include "search/rule_node.h"

#include "master/column_generation.h"
#include "master/rule_columns.h"
#include "master/volume.h"
#include "model/propagation.h"
#include "search/placement_fixing.h"

#include <math.h>

/* The one group that takes the item, or NO_GROUP. */
static int32_t only_group(const struct residual *residual, int32_t item) {
    int32_t only = NO_GROUP;
    for (int32_t group = 0; group < residual->group_count; group++) {
        struct terms terms;
        if (!residual_takes(residual, item, residual_group_knapsack(residual, group), &terms))
            continue;
        if (only != NO_GROUP) return NO_GROUP;
        only = group;
    }
    return only;
}

/* Places obligatory copies that have no choice. A group of several splits, which ends the pass. */
static bool place_forced(struct residual *residual) {
    bool placed = false;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t group = residual->least[item] > 0 ? only_group(residual, item) : NO_GROUP;
        if (group == NO_GROUP) continue;
        residual_load(residual, item, 1, residual_group_knapsack(residual, group));
        placed = true;
        if (residual_group_size(residual, group) > 1) break;
    }
    return placed;
}

static bool narrow(struct run *run, struct residual *residual) {
    do {
        if (!propagate_rules(run->budget, residual)) return false;
    } while (place_forced(residual));
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        if (residual->least[item] > 0) return true;
    if (residual->earned > run->lower_bound) run_offer_packing(run, residual->packing);
    return true;
}

static bool solve_master(const struct rule_node *node, const struct residual *residual,
                         struct master *master, const struct master *wider, int64_t target) {
    struct budget *budget = node->root->run->budget;
    int64_t items = residual->problem->item_count;
    if (!master_open_near(residual, wider, wider->center, master) ||
        !(master->shares = BUDGET_NEW(budget, double, (items + 1) * residual->group_count)))
        return false;
    master->tolerance = fmin(1e-6, 0.01 / (double)target);
    master->pricing.effort.work_limit = node->work_limit > 0
                                            ? tuning.rule_pricing_work
                                            : node->root->master.pricing.effort.work_limit;
    struct master_goal goal = {.cutoff = fine_of(target),
                               .work_limit = tuning.node_work_per_item * items};
    if (node->work_limit > 0) goal.work_limit = min64(goal.work_limit, node->work_limit);
    if (volume_suits(&node->root->residual)) {
        goal.volume_steps = tuning.node_volume_steps;
        master_warm_up(master, fine_of(target - 1), goal);
    } else {
        rule_columns_inherit(master, wider);
        master->box = tuning.node_box;
        column_generation(master, goal);
    }
    return master->bound >= goal.cutoff;
}

bool rule_node_bound(struct rule_node *node, struct residual *residual, struct master *master,
                     const struct master *wider, int64_t target) {
    struct rule_surrogate *surrogate = &node->root->surrogate;
    if (!narrow(node->root->run, residual)) return false;
    target = max64(target, residual_least_worth(residual));
    fine pooled = rule_surrogate_bound(surrogate, residual);
    if (pooled < fine_of(target)) return false;
    rule_surrogate_fix(surrogate, residual, target);
    if (node->bounded == BY_SURROGATE) {
        *master = *wider;
        if (pooled < master->bound) master->bound = pooled;
        node->division = division_by_surrogate(surrogate, residual);
        return true;
    }
    if (!solve_master(node, residual, master, wider, target)) return false;
    if (pooled < master->bound) master->bound = pooled;
    if (tuning.use_reduced_profit_fixing) placement_fix(master, residual, target);
    node->division = division_by_master(master);
    return true;
}
