/* Depth first. A node whose patterns are few goes to the exact cover search. Any other branches on
 * how many copies of an item are packed, and once all those are whole, on which group of knapsacks
 * takes a copy. Under rules, division.h chooses. */
#include "search/tree.h"

#include "model/known_optimum.h"
#include "search/branching.h"
#include "search/leaf.h"
#include "search/node_cover.h"
#include "search/reductions.h"
#include "search/rule_leaf.h"

#include <math.h>

enum { MOST_DEPTH = 500 };

struct tree {
    struct run *run;
    struct tree_plan plan;
    int64_t halts; /* children left unsearched */
    bool interrupted;
    int depth;
    int64_t leaf_deadline; /* in work; 0 above the leaves */
    double coverable_gap;  /* nodes with a wider gap have lately been too much for a quick cover */
};

static void expand(struct tree *tree, struct node *node);

static double gap_of(const struct tree *tree, const struct node *node) {
    return node_gap(tree->run, node, tree->plan.target);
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

static void search_children(struct tree *tree, struct branching *branching) {
    const struct node *parent = branching->parent;
    while (branching->made < branching->children && proceed(tree, parent)) {
        budget_mark mark = budget_take_mark(tree->run->budget);
        struct node child;
        bool open = branching_next(tree->run, branching, tree->plan.target, &child) == NODE_OPEN;
        if (!branching->on_knapsacks && !tree->run->problem->rules)
            pseudocost_record(tree->plan.pseudocosts, branching->item, branching->more,
                              branching->distance,
                              open ? gap_of(tree, parent) - gap_of(tree, &child)
                                   : tuning.closed_fall * gap_of(tree, parent));
        if (open) expand(tree, &child);
        budget_release(tree->run->budget, mark);
    }
}

static bool cover_quickly(struct tree *tree, struct node *node) {
    double gap = gap_of(tree, node);
    if (gap > tree->coverable_gap) {
        tree->coverable_gap *= 1.02;
        return false;
    }
    bool closed =
        node_cover(tree->run, node, tree->plan.target, tuning.quick_cover_work) == NODE_CLOSED;
    tree->coverable_gap = closed ? fmax(tree->coverable_gap, 1.3 * gap) : fmax(0.5, 0.8 * gap);
    return closed;
}

static void search_leaf(struct tree *tree, struct node *node, const struct selection *selection) {
    struct run *run = tree->run;
    int64_t halts = tree->halts, work = tree->plan.work_per_leaf;
    if (leaf_settle(run, node, selection, tree->plan.target, work) == NODE_OPEN) {
        struct branching branching;
        tree->leaf_deadline =
            run->budget->work + work * (node->settled_profit > 0 ? tuning.settled_leaf_branching
                                                                 : tuning.leaf_branching);
        branch_on_knapsacks(node, &branching);
        search_children(tree, &branching);
        tree->leaf_deadline = 0;
    }
    /* A packing of the selection would have been found, and would have raised the target. */
    if (node_status_of(run, tree->halts == halts) == NODE_CLOSED && selection &&
        selection->profit >= node_target(run, tree->plan.target))
        nogoods_add(tree->plan.nogoods, &node->residual, selection->copies);
}

/* The mix uses whole copies of every item. Returns one to branch on all the same, or NO_ITEM once
 * the node has been dealt with. */
static int32_t try_selection(struct tree *tree, struct node *node) {
    budget_mark mark = budget_take_mark(tree->run->budget);
    struct selection found;
    const struct selection *selection = leaf_selection(node, &found) ? &found : NULL;
    int32_t item = leaf_doubtful_item(node);
    bool refuted = selection && nogoods_rule_out(tree->plan.nogoods, selection->copies);
    if (item == NO_ITEM || (!refuted && gap_of(tree, node) <= tuning.leaf_gap)) {
        item = NO_ITEM;
        search_leaf(tree, node, selection);
    } else if (!refuted && leaf_pack(tree->run, node, selection, tree->plan.target,
                                     tree->plan.work_per_leaf / 2) != NODE_OPEN) {
        item = NO_ITEM;
    }
    budget_release(tree->run->budget, mark);
    return item;
}

/* False proves the node closed. */
static bool narrow(const struct tree *tree, struct node *node) {
    int64_t target = node_target(tree->run, tree->plan.target);
    reduce_by_reduced_profits(&node->master, &node->residual, target);
    known_expect(&node->residual, node->known, target, true, "reduced profit fixing");
    bool open = !nogoods_rule_out(tree->plan.nogoods, node->residual.least);
    known_expect(&node->residual, node->known, target, open, "no-goods");
    return open;
}

/* These two return false if the node has been dealt with. */
static bool divide_plain(struct tree *tree, struct node *node, struct branching *branching) {
    if (!narrow(tree, node)) return false;
    int32_t item = pseudocost_choose(tree->plan.pseudocosts, &node->master);
    if (item == NO_ITEM && !tree->leaf_deadline && (item = try_selection(tree, node)) == NO_ITEM)
        return false;
    if (cover_quickly(tree, node)) return false;
    if (item == NO_ITEM)
        branch_on_knapsacks(node, branching);
    else
        branch_on_copies(node, item, branching);
    return true;
}

static void search_leaf_by_rules(struct tree *tree, struct node *node) {
    int64_t work = tree->plan.work_per_leaf;
    if (rule_leaf_settle(tree->run, node, tree->plan.target, work) != NODE_OPEN) return;
    tree->leaf_deadline =
        tree->run->budget->work + (int64_t)(tuning.rule_leaf_branching * (double)work);
    expand(tree, node);
    tree->leaf_deadline = 0;
}

static bool divide_by_rules(struct tree *tree, struct node *node, struct branching *branching) {
    bool pooled = node->rules.bounded == BY_SURROGATE;
    if (node->rules.division.kind == ON_NOTHING) {
        if (pooled) search_leaf_by_rules(tree, node);
        return false;
    }
    if (budget_room(tree->run->budget) < tree->run->budget->memory_limit / 4) {
        tree->halts++;
        tree->interrupted = true;
        return false;
    }
    if (!pooled && cover_quickly(tree, node)) return false;
    branch_by_rules(node, branching);
    return true;
}

static void expand(struct tree *tree, struct node *node) {
    struct branching branching;
    if (!(tree->run->problem->rules ? divide_by_rules : divide_plain)(tree, node, &branching))
        return;
    tree->depth++;
    search_children(tree, &branching);
    tree->depth--;
}

enum node_status tree_search(struct run *run, struct node *root, struct tree_plan plan) {
    struct tree tree = {.run = run, .plan = plan};
    tree.coverable_gap = gap_of(&tree, root) / 2 + 1;
    budget_mark mark = budget_take_mark(run->budget);
    expand(&tree, root);
    budget_release(run->budget, mark);
    return node_status_of(run, tree.halts == 0);
}

struct allowance {
    const struct budget *budget;
    int64_t deadline;
};

static bool is_spent(void *context) {
    const struct allowance *allowance = context;
    return allowance->budget->work > allowance->deadline;
}

enum node_status tree_search_briefly(struct run *run, struct node *root, int64_t work_limit) {
    struct allowance allowance = {run->budget, run->budget->work + work_limit};
    struct tree_plan plan = {
        .work_per_leaf = work_limit / 4 + 1, .interrupt = is_spent, .context = &allowance};
    return tree_search(run, root, plan);
}
