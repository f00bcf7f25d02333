#include "search/rule_node.h"

#include "master/column_generation.h"
#include "master/rule_columns.h"
#include "master/volume.h"
#include "model/propagation.h"
#include "search/placement_fixing.h"

#include <math.h>
#include <string.h>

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

bool rule_node_bound(struct run *run, struct residual *residual, struct master *master,
                     const struct master *wider, int64_t target, bool needs_lp) {
    int64_t items = residual->problem->item_count;
    if (!narrow(run, residual) ||
        !master_open(run->budget, residual, false, fmin(1e-6, 0.01 / (double)target), master) ||
        !(master->shares = BUDGET_NEW(run->budget, double, items * residual->group_count)))
        return false;
    memcpy(master->center, wider->center, (size_t)items * sizeof *master->center);
    struct master_goal goal = {.cutoff = fine_of(target),
                               .work_limit = tuning.node_work_per_item * items};
    if (!needs_lp && volume_suits(residual)) {
        goal.volume_steps = tuning.node_volume_steps;
        master_warm_up(master, fine_of(target - 1), goal);
    } else {
        rule_columns_inherit(master, wider);
        master->box = tuning.node_box;
        column_generation(master, goal);
    }
    if (master->bound < goal.cutoff) return false;
    if (residual->bars) placement_fix(master, residual, target);
    return true;
}

/* What the mix is least sure of, weighted by how much it matters. */
struct placement rule_node_choose(const struct master *master) {
    const struct residual *residual = master->residual;
    struct placement best = {NO_ITEM, NO_GROUP};
    double highest = -1, typical = master_typical_multiplier(master);
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        if (residual->most[item] == 0) continue;
        int32_t likeliest = NO_GROUP;
        double usage = 0, most = -1;
        for (int32_t group = 0; group < residual->group_count; group++) {
            double share = master_shares(master, group)[item];
            struct terms terms;
            usage += share;
            if (share <= most ||
                !residual_takes(residual, item, residual_group_knapsack(residual, group), &terms))
                continue;
            most = share;
            likeliest = group;
        }
        bool open = residual->least[item] < residual->most[item];
        if (likeliest == NO_GROUP && !open) return (struct placement){NO_ITEM, NO_GROUP};
        double size = master->center[item] + 0.1 * typical;
        master->usage[item] = fmax(residual->least[item], fmin(usage, residual->most[item]));
        double part = master->usage[item] - floor(master->usage[item]);
        double on_copies = size * tuning.selection_first * fmin(part, 1 - part);
        double doubt = most >= 1 ? 0 : fmin(most, 1 - most);
        bool alike = likeliest != NO_GROUP && residual_group_size(residual, likeliest) > 1;
        double on_place = size * (doubt + (alike ? 0.2 : 0.01) * fmin(most, 1));
        if (open && on_copies > highest && (on_copies > on_place || likeliest == NO_GROUP)) {
            highest = on_copies;
            best = (struct placement){item, NO_GROUP};
        } else if (likeliest != NO_GROUP && on_place > highest) {
            highest = on_place;
            best = (struct placement){item, likeliest};
        }
    }
    return best;
}
