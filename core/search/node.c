#include "search/node.h"

#include "master/column_generation.h"
#include "master/volume.h"
#include "master/warm_start.h"
#include "model/known_optimum.h"
#include "packing/rounding.h"
#include "search/cardinality_fixing.h"
#include "search/dominance.h"
#include "search/surrogate_fixing.h"

#include <math.h>

bool node_open(struct run *run, const struct node *parent, struct node *child) {
    child->known = parent->known;
    child->rules = parent->rules;
    child->settled_profit = parent->settled_profit;
    return residual_clone(run->budget, &parent->residual, &child->residual);
}

bool node_open_root(struct rule_root *root, enum bounding bounded, struct node *node) {
    *node = (struct node){.rules = {.root = root, .bounded = bounded}};
    return residual_clone(root->run->budget, &root->residual, &node->residual) &&
           residual_enable_bars(root->run->budget, &node->residual);
}

bool node_follow_known(struct node *child) {
    if (child->known && !known_inside(&child->residual, child->known)) child->known = NULL;
    return child->known;
}

/* False proves that the target is out of reach. */
static bool fix_copies(struct budget *budget, struct node *node, int64_t target) {
    struct residual *residual = &node->residual;
    bool possible = dominance_fix(budget, residual);
    known_expect(residual, node->known, target, possible, "dominance");
    possible = possible && cardinality_fix(budget, residual) >= 0;
    known_expect(residual, node->known, target, possible, "cardinality fixing");
    possible = possible && surrogate_fix(budget, residual, target);
    known_expect(residual, node->known, target, possible, "surrogate fixing");
    return possible;
}

static void start_from(struct master *master, const struct master *parent) {
    double shift = (double)(master->pricing.shift - parent->pricing.shift);
    for (int32_t item = 0; item <= master->residual->problem->item_count; item++)
        master->center[item] = parent->center[item] + shift;
}

static void solve_master(struct node *node, const struct master *parent, bool alike,
                         int64_t target) {
    struct master *master = &node->master;
    struct master_goal goal = {.cutoff = fine_of(target),
                               .work_limit = tuning.node_work_per_item *
                                             (int64_t)node->residual.problem->item_count};
    (alike ? master_inherit : master_add_patterns)(master, parent);
    start_from(master, parent);
    if (node->settled_profit > 0) {
        column_generation_on_scale(master, fine_of(node->settled_profit));
    } else {
        if (!alike && node->residual.earned == 0) master_warm_up(master, fine_of(target - 1), goal);
        master->box = tuning.node_box;
        column_generation(master, goal);
    }
    known_expect(&node->residual, node->known, target, master->bound >= fine_of(target),
                 "the master's bound");
}

enum node_status node_bound(struct run *run, struct node *node, const struct master *parent,
                            bool alike, int64_t target) {
    struct budget *budget = run->budget;
    target = node_target(run, target);
    COUNT(budget, nodes, 1);
    if (node->settled_profit > 0 && node->settled_profit < target) return node_status_of(run, true);
    target = max64(target, node->settled_profit);
    if (run->problem->rules)
        return node_status_of(
            run, !rule_node_bound(&node->rules, &node->residual, &node->master, parent, target));
    if (!fix_copies(budget, node, target)) return node_status_of(run, true);
    double step = (double)max64(1, min64(node_grain(run), run->upper_bound - run->lower_bound));
    double tolerance = fmax(1e-9, fmin(1e-6, tuning.node_precision * step / (double)target));
    if (!master_open(budget, &node->residual, false, tolerance, &node->master)) return NODE_STOPPED;
    solve_master(node, parent, alike, target);
    bool rounds =
        node->master.solved && (!problem_is_bulk(run->problem) || node->residual.earned > 0);
    if (rounds && !node_cut_off(run, node, target)) rounding_offer(run, &node->master, 1);
    return node_status_of(run, node_cut_off(run, node, target));
}
