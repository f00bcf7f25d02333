#include "search/branching.h"

#include "model/known_optimum.h"
#include "search/reductions.h"

#include <math.h>

void branch_on_copies(const struct node *parent, int32_t item, struct branching *branching) {
    const struct residual *residual = &parent->residual;

    int32_t below = max32((int32_t)parent->master.usage[item], residual->least[item]);
    *branching = (struct branching){.parent = parent,
                                    .item = item,
                                    .children = 2,
                                    .below = min32(below, residual->most[item] - 1)};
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

void branch_on_knapsacks(const struct node *parent, struct branching *branching) {
    const struct residual *residual = &parent->residual;
    int32_t item = copy_to_place(parent);
    *branching = (struct branching){
        .parent = parent,
        .on_knapsacks = true,
        .item = item,
        .shares = BUDGET_NEW(parent->master.budget, double, residual->group_count)};
    if (item == NO_ITEM || !branching->shares) return;
    measure_shares(parent, residual_leader(residual, item), branching->shares);
    int32_t first = residual_group_for(residual, residual->problem->weight[item]);
    branching->children = residual->group_count - first + (residual->least[item] == 0);
}

void branch_on_placement(const struct node *parent, struct placement placement,
                         struct branching *branching) {
    *branching = (struct branching){.parent = parent,
                                    .on_knapsacks = true,
                                    .item = placement.item,
                                    .group = placement.group,
                                    .children = 2};
}

static void load_or_bar(const struct branching *branching, struct residual *child) {
    if (branching->made == 0)
        residual_load(child, branching->item, 1, residual_group_knapsack(child, branching->group));
    else
        residual_bar(child, branching->item, branching->group);
}

static void limit_copies(struct branching *branching, struct node *child) {
    int32_t item = branching->item;
    double part = fmax(0, branching->parent->master.usage[item] - branching->below);
    branching->more = (part > 0.5) == (branching->made == 0);
    branching->distance = branching->more ? 1 - part : part;
    if (branching->more)
        child->residual.least[item] = branching->below + 1;
    else
        child->residual.most[item] = branching->below;
}

static void place_copy(struct run *run, struct branching *branching, struct node *child) {
    const struct residual *parent = &branching->parent->residual;
    int32_t item = branching->item;
    int32_t group = residual_group_for(parent, parent->problem->weight[item]);
    if (group + branching->made == parent->group_count) {
        child->residual.most[item] = 0;
        return;
    }
    for (int32_t other = group; other < parent->group_count; other++)
        if (branching->shares[other] > branching->shares[group]) group = other;
    branching->shares[group] = -1;
    if (child->known)
        child->known = known_after_placing(run->budget, parent, child->known, item, group);
    residual_place(&child->residual, item, 1, residual_group_knapsack(parent, group));
    run_offer_packing(run, child->residual.packing);
}

enum node_status branching_next(struct run *run, struct branching *branching, int64_t target,
                                struct node *child) {
    const struct node *parent = branching->parent;
    if (!node_open(run, parent, child)) return NODE_STOPPED;
    if (!branching->on_knapsacks)
        limit_copies(branching, child);
    else if (run->problem->rules)
        load_or_bar(branching, &child->residual);
    else
        place_copy(run, branching, child);
    branching->known_found |= node_follow_known(child);
    if (++branching->made == branching->children && !budget_stopped(run->budget))
        known_expect(&parent->residual, parent->known, node_target(run, target),
                     branching->known_found, "branching");
    if (branching->on_knapsacks && !run->problem->rules) {
        residual_regroup(&child->residual);
        reduce_rooms(run->budget, &child->residual);
        known_expect(&child->residual, child->known, 0, true, "room reduction");
    }
    return node_bound(run, child, &parent->master, !branching->on_knapsacks, target);
}
