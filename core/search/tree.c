/* Depth first. A node whose patterns are few goes to the exact cover search. Any other branches on
 * how many copies of an item are packed, and once all those are whole, on which group of knapsacks
 * takes a copy. Neither branching tells equal copies or equal knapsacks apart. */
#include "search/tree.h"

#include "packing/pack_selection.h"
#include "search/dive.h"
#include "search/reductions.h"

#include <math.h>

enum { MOST_DEPTH = 500, BRANCHING_PER_LEAF = 10 };
#define CLOSED_FALL 1.3 /* a closed child counts as having fallen this many times the gap */
#define LEAF_GAP 1.5 /* with less, few selections of items are left, and they are searched as one  \
                      */

struct tree {
    struct run *run;
    struct tree_plan plan;
    int64_t halts; /* children left unsearched */
    bool interrupted;
    int depth;
    int64_t leaf_deadline; /* in work; 0 above the leaves */
    double coverable_gap;  /* nodes with a wider gap have lately been too much for a quick cover */
};

/* In grains. */
static double gap_of(const struct tree *tree, const struct node *node) {
    return (double)(node->master.bound - fine_of(node_target(tree->run, tree->plan.target))) /
           (double)fine_of(node_grain(tree->run));
}

/* Whether to go on to the node's next child. */
static bool proceed(struct tree *tree, const struct node *node) {
    struct budget *budget = tree->run->budget;
    if (node_cut_off(tree->run, node, tree->plan.target)) return false;
    int64_t before = budget->work;
    tree->interrupted =
        tree->interrupted || !run_goes_on(tree->run) || tree->plan.interrupt(tree->plan.context);
    if (tree->leaf_deadline) tree->leaf_deadline += budget->work - before;
    bool halt = tree->interrupted || tree->depth > MOST_DEPTH ||
                (tree->leaf_deadline && budget->work > tree->leaf_deadline);
    tree->halts += halt;
    return !halt;
}

static void expand(struct tree *tree, struct node *node);

static void branch_on_copies(struct tree *tree, const struct node *node, int32_t item) {
    struct budget *budget = tree->run->budget;
    double usage = node->master.usage[item];
    int32_t below =
        min32(max32((int32_t)usage, node->residual.least[item]), node->residual.most[item] - 1);
    double part = fmax(0, usage - below);
    for (int side = 0; side < 2 && proceed(tree, node); side++) {
        budget_mark mark = budget_take_mark(budget);
        struct node child;
        if (!residual_clone(budget, &node->residual, &child.residual)) return;
        bool more = (part > 0.5) == (side == 0);
        if (more)
            child.residual.least[item] = below + 1;
        else
            child.residual.most[item] = below;
        bool open = node_bound(tree->run, &child, &node->master, true, tree->plan.target);
        pseudocost_record(tree->plan.pseudocosts, item, more, more ? 1 - part : part,
                          open ? gap_of(tree, node) - gap_of(tree, &child)
                               : CLOSED_FALL * gap_of(tree, node));
        if (open) expand(tree, &child);
        budget_release(budget, mark);
    }
}

/* The heaviest copy that the mix packs, or failing that the heaviest of all. */
static int32_t copy_to_place(const struct node *node) {
    const struct residual *residual = &node->residual;
    int32_t best = NO_ITEM;
    double best_rank = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        bool used = residual->least[item] > 0 || node->master.usage[item] > 0.5;
        double rank = (double)residual->problem->weight[item] * (used ? 1 : 0x1p-60);
        if (residual->most[item] == 0 || rank <= best_rank) continue;
        best_rank = rank;
        best = item;
    }
    return best;
}

/* How much of the item the mix has in each group. */
static void measure_shares(const struct node *node, int32_t item, double *shares) {
    const struct columns *columns = &node->master.columns;
    for (const struct column *column = columns->at; column < columns->at + columns->count; column++)
        for (int32_t at = 0; !column->selection && at < column->pick_count; at++)
            if (columns_picks(columns, column)[at].item == item)
                shares[residual_group_for(&node->residual, column->weight)] +=
                    fmax(0, column->level);
}

/* A child for each group that one copy fits, and a last one that bars the item. */
static void branch_on_knapsacks(struct tree *tree, const struct node *node) {
    struct budget *budget = tree->run->budget;
    const struct residual *residual = &node->residual;
    int32_t item = copy_to_place(node);
    double *shares = BUDGET_NEW(budget, double, residual->group_count);
    if (item == NO_ITEM || !shares) return;
    measure_shares(node, item, shares);
    int32_t first = residual_group_for(residual, residual->problem->weight[item]);
    int32_t end = residual->group_count + (residual->least[item] == 0);
    for (int32_t turn = first; turn < end && proceed(tree, node); turn++) {
        budget_mark mark = budget_take_mark(budget);
        struct node child;
        if (!residual_clone(budget, residual, &child.residual)) return;
        if (turn < residual->group_count) {
            int32_t group = first;
            for (int32_t other = first; other < residual->group_count; other++)
                if (shares[other] > shares[group]) group = other;
            shares[group] = -1;
            residual_place(&child.residual, item, 1, residual_group_knapsack(residual, group));
            run_offer_packing(tree->run, child.residual.packing);
        } else {
            child.residual.most[item] = 0;
        }
        residual_regroup(&child.residual);
        reduce_rooms(budget, &child.residual);
        if (node_bound(tree->run, &child, &node->master, false, tree->plan.target))
            expand(tree, &child);
        budget_release(budget, mark);
    }
}

static bool cover_quickly(struct tree *tree, struct node *node) {
    double gap = gap_of(tree, node);
    if (gap > tree->coverable_gap) {
        tree->coverable_gap *= 1.02;
        return false;
    }
    bool closed = node_cover(tree->run, node, tree->plan.target, QUICK_COVER_WORK);
    tree->coverable_gap = closed ? fmax(tree->coverable_gap, 1.3 * gap) : fmax(0.5, 0.8 * gap);
    return closed;
}

/* The selection, if a packing of it would have been found in a search of the node, does not fit. */
static void record_nogood(struct tree *tree, const struct node *node,
                          const struct selection *selection) {
    const struct residual *residual = &node->residual;
    int32_t count = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int32_t copies = selection->copies[item];
        if (copies < residual->least[item] || copies > residual->most[item]) return;
        count += copies;
    }
    if (selection->profit >= node_target(tree->run, tree->plan.target) &&
        (residual->counted ? count == residual->copies_left : count <= residual->copies_left))
        nogoods_add(tree->plan.nogoods, selection->copies);
}

/* True if that closed the node. */
static bool pack(struct tree *tree, const struct node *node, const struct selection *selection,
                 int64_t work) {
    if (selection && selection->profit > tree->run->lower_bound)
        pack_selection(tree->run, &node->residual, selection, 0, work, NULL);
    return node_cut_off(tree->run, node, tree->plan.target);
}

/* The items are chosen, and what is left is knapsack packing. True if the node is closed. */
static bool solve_leaf(struct tree *tree, struct node *node, const struct selection *selection) {
    struct run *run = tree->run;
    int64_t target = tree->plan.target, work = tree->plan.work_per_leaf;
    if (node_cover(run, node, target, QUICK_COVER_WORK) || pack(tree, node, selection, work) ||
        node_cover(run, node, target, work))
        return true;
    dive_from(run, node, fine_floor(node->master.bound), 2 * work);
    int64_t halts = tree->halts;
    tree->leaf_deadline = run->budget->work + BRANCHING_PER_LEAF * work;
    branch_on_knapsacks(tree, node);
    tree->leaf_deadline = 0;
    return tree->halts == halts;
}

/* The heaviest item that the mix uses, but that a packing might do without. */
static int32_t doubtful_item(const struct node *node) {
    const struct residual *residual = &node->residual;
    int32_t best = NO_ITEM;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        if (residual->least[item] < residual->most[item] &&
            node->master.usage[item] > residual->least[item] + 0.5 &&
            (best == NO_ITEM || residual->problem->weight[item] > residual->problem->weight[best]))
            best = item;
    return best;
}

/* The mix uses whole copies of every item. Returns one to branch on all the same, or NO_ITEM once
 * the node has been dealt with. */
static int32_t try_selection(struct tree *tree, struct node *node) {
    struct budget *budget = tree->run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct selection found;
    const struct selection *selection = node_selection(node, &found) ? &found : NULL;
    int32_t item = doubtful_item(node);
    bool known = selection && nogoods_rule_out(tree->plan.nogoods, selection->copies);
    if (item == NO_ITEM || (!known && gap_of(tree, node) <= LEAF_GAP)) {
        item = NO_ITEM;
        if (solve_leaf(tree, node, selection) && selection) record_nogood(tree, node, selection);
    } else if (!known && pack(tree, node, selection, tree->plan.work_per_leaf / 2)) {
        item = NO_ITEM;
    }
    budget_release(budget, mark);
    return item;
}

static void expand(struct tree *tree, struct node *node) {
    reduce_by_reduced_profits(&node->master, &node->residual,
                              node_target(tree->run, tree->plan.target));
    if (nogoods_rule_out(tree->plan.nogoods, node->residual.least)) return;
    int32_t item = pseudocost_choose(tree->plan.pseudocosts, &node->master);
    if (item == NO_ITEM && !tree->leaf_deadline && (item = try_selection(tree, node)) == NO_ITEM)
        return;
    if (cover_quickly(tree, node)) return;
    tree->depth++;
    if (item == NO_ITEM)
        branch_on_knapsacks(tree, node);
    else
        branch_on_copies(tree, node, item);
    tree->depth--;
}

bool tree_search(struct run *run, struct node *root, struct tree_plan plan) {
    struct tree tree = {.run = run, .plan = plan};
    tree.coverable_gap = gap_of(&tree, root) / 2 + 1;
    budget_mark mark = budget_take_mark(run->budget);
    expand(&tree, root);
    budget_release(run->budget, mark);
    return tree.halts == 0 && !budget_stopped(run->budget);
}
