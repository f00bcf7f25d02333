/* Depth first. A node is narrowed, bounded by its master, and then handed to the exact cover search
 * if its patterns are few. Otherwise it branches on how many copies of an item are packed, and once
 * all those are whole, on which group of bins takes a piece. Neither branching tells equal pieces
 * or equal bins apart. A node is cut off only by an integer bound, or a complete search. */
#include "search/tree.h"

#include "packing/cover.h"
#include "packing/rounding.h"
#include "search/reduce.h"

#include <math.h>
#include <string.h>

enum { MOST_DEPTH = 1000, NO_ITEM = -1 };
#define WHOLE_ENOUGH 1e-3

struct tree {
    struct run *run;
    struct tree_limits limits;
    int64_t deadline;
    bool complete, in_leaf;
    int depth;
};

struct node {
    struct scope scope;
    struct master master;
};

static int64_t target(const struct tree *tree) {
    return max64(tree->limits.target, tree->run->lower_bound + 1);
}

static bool must_stop(struct tree *tree) {
    struct budget *budget = tree->run->budget;
    bool stop = budget_stopped(budget) || budget->work > tree->deadline ||
                tree->depth > MOST_DEPTH || run_gap_reached(tree->run);
    tree->complete &= !stop;
    return stop;
}

static bool cut_off(const struct tree *tree, const struct master *master) {
    return master->bound < fine_of(target(tree));
}

/* False if the node is cut off, or the budget has stopped. */
static bool bound(struct tree *tree, struct node *node, const struct master *parent,
                  bool regrouped) {
    struct budget *budget = tree->run->budget;
    struct master *master = &node->master;
    double tolerance = fmax(1e-9, fmin(1e-6, 0.02 / (double)target(tree)));
    if (!reduce_by_pool(budget, &node->scope, target(tree)) ||
        !master_open(budget, &node->scope, false, tolerance, master))
        return false;
    struct master_goal goal = {.cutoff = fine_of(target(tree)),
                               .work_limit = max64(1, tree->deadline - budget->work)};
    if (regrouped) {
        memcpy(master->center, parent->center,
               (size_t)node->scope.problem->item_count * sizeof(double));
        master_add_patterns(master, parent);
    } else if (!master_inherit(master, parent)) {
        return false;
    }
    if (regrouped || 0) master_warm_up(master, fine_of(target(tree) - 1), goal);
    master->box = 0.05;
    master_solve(master, goal);
    if (master->solved && !cut_off(tree, master)) rounding_offer(tree->run, master);
    return !cut_off(tree, master) && !budget_stopped(budget);
}

/* True if the exact cover search settles the node. */
static bool settle(struct tree *tree, struct node *node, int64_t work, bool seek) {
    struct budget *budget = tree->run->budget;
    struct oracle *oracle = &node->master.oracle;
    budget_mark mark = budget_take_mark(budget);
    bool settled = false;
    if (oracle_evaluate(oracle, node->master.center)) {
        int64_t goal = target(tree);
        struct listing_limits limits = {goal, reduce_most_waste(budget, &node->scope, goal),
                                        (int32_t)min64(work / (int64_t)500, 400000)};
        struct listing listing;
        settled = oracle->bound < fine_of(goal) ||
                  (listing_build(oracle, limits, &listing) &&
                   (cover_exhaust(tree->run, &listing, work / (seek ? 4 : 1)) ||
                    (seek && cover_seek(tree->run, &listing, work))));
        if (!settled) reduce_by_margins(oracle, &node->scope, goal);
    }
    budget_release(budget, mark);
    return settled || cut_off(tree, &node->master);
}

static int32_t fractional_item(const struct node *node) {
    const struct scope *scope = &node->scope;
    int32_t best = NO_ITEM;
    double best_score = 0;
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        double usage = node->master.usage[item], part = usage - floor(usage);
        if (scope->least[item] == scope->most[item] || usage < scope->least[item] ||
            part < WHOLE_ENOUGH || part > 1 - WHOLE_ENOUGH)
            continue;
        double score = part * (1 - part) * pow((double)scope->problem->weight[item], 1);
        if (score > best_score) best_score = score, best = item;
    }
    return best;
}

static void visit(struct tree *tree, struct node *node, const struct master *parent,
                  bool regrouped);

static void branch_on_copies(struct tree *tree, const struct node *node, int32_t item) {
    struct budget *budget = tree->run->budget;
    double usage = node->master.usage[item];
    int32_t below =
        min32(max32((int32_t)usage, node->scope.least[item]), node->scope.most[item] - 1);
    for (int side = 0; side < 2 && !cut_off(tree, &node->master) && !must_stop(tree); side++) {
        budget_mark mark = budget_take_mark(budget);
        struct node child;
        if (scope_clone(budget, &node->scope, &child.scope)) {
            if ((usage - below > 0.5) == (side == 0))
                child.scope.least[item] = below + 1;
            else
                child.scope.most[item] = below;
            visit(tree, &child, &node->master, false);
        }
        budget_release(budget, mark);
    }
}

/* The heaviest piece that the mix packs. */
static int32_t piece_to_place(const struct node *node) {
    const struct scope *scope = &node->scope;
    int32_t best = NO_ITEM;
    for (int32_t item = 0; item < scope->problem->item_count; item++) {
        if (scope->most[item] == 0) continue;
        bool used = scope->least[item] > 0 || node->master.usage[item] > 0.5;
        bool best_used =
            best != NO_ITEM && (scope->least[best] > 0 || node->master.usage[best] > 0.5);
        if (best == NO_ITEM || used > best_used ||
            (used == best_used && scope->problem->weight[item] > scope->problem->weight[best]))
            best = item;
    }
    return best;
}

static void branch_on_bins(struct tree *tree, const struct node *node, int32_t item) {
    struct budget *budget = tree->run->budget;
    const struct scope *scope = &node->scope;
    const struct columns *columns = &node->master.columns;
    double *share = BUDGET_NEW(budget, double, scope->group_count + 1);
    if (!share) return;
    for (const struct column *column = columns->at; column < columns->at + columns->count; column++)
        for (int32_t at = 0; at < column->pick_count; at++)
            if (columns_picks(columns, column)[at].item == item)
                share[scope_group_for(scope, column->weight)] += fmax(0, column->level);
    int32_t first = scope_group_for(scope, scope->problem->weight[item]);
    for (int32_t turn = first; turn < scope->group_count + (scope->least[item] == 0) &&
                               !cut_off(tree, &node->master) && !must_stop(tree);
         turn++) {
        int32_t group = first;
        for (int32_t other = first; other < scope->group_count; other++)
            if (share[other] > share[group]) group = other;
        share[group] = -1;
        budget_mark mark = budget_take_mark(budget);
        struct node child;
        if (scope_clone(budget, scope, &child.scope)) {
            if (turn < scope->group_count)
                scope_place(&child.scope, item, 1, scope_group_bin(scope, group));
            else
                child.scope.most[item] = 0;
            run_offer_packing(tree->run, child.scope.packing);
            scope_regroup(&child.scope);
            reduce_rooms(budget, &child.scope);
            visit(tree, &child, &node->master, true);
        }
        budget_release(budget, mark);
    }
}

static void visit(struct tree *tree, struct node *node, const struct master *parent,
                  bool regrouped) {
    if (!bound(tree, node, parent, regrouped) || settle(tree, node, (int64_t)1e6, false)) return;
    tree->depth++;
    int32_t item = fractional_item(node);
    if (item != NO_ITEM) {
        branch_on_copies(tree, node, item);
    } else if (tree->in_leaf) {
        if ((item = piece_to_place(node)) != NO_ITEM) branch_on_bins(tree, node, item);
    } else if (!settle(tree, node, tree->limits.work_per_leaf, true) &&
               (item = piece_to_place(node)) != NO_ITEM) {
        int64_t deadline = tree->deadline;
        tree->deadline = min64(deadline, tree->run->budget->work + tree->limits.work_per_leaf);
        tree->in_leaf = true;
        branch_on_bins(tree, node, item);
        tree->in_leaf = false;
        tree->deadline = deadline;
    }
    tree->depth--;
}

bool tree_search(struct run *run, const struct master *root, struct tree_limits limits) {
    struct tree tree = {.run = run,
                        .limits = limits,
                        .deadline = run->budget->work + limits.work,
                        .complete = true};
    budget_mark mark = budget_take_mark(run->budget);
    struct node node;
    if (scope_clone(run->budget, root->scope, &node.scope)) {
        bool closed =
            !bound(&tree, &node, root, false) || settle(&tree, &node, limits.work_per_leaf, true);
        struct node again;
        if (!closed && scope_clone(run->budget, &node.scope, &again.scope))
            visit(&tree, &again, &node.master, false);
    }
    budget_release(run->budget, mark);
    return tree.complete && !budget_stopped(run->budget);
}
