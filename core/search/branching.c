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

void branch_by_rules(const struct node *parent, struct branching *branching) {
    *branching = (struct branching){.parent = parent, .children = 2};
}

/* Whether this child is the one with more than `below`, which lies from `least` to below `most`. */
static bool split_amount(struct branching *branching, int32_t least, int32_t most) {
    double amount = branching->parent->rules.division.amount;
    branching->below = (int32_t)fmax(least, fmin(amount + 1e-6, most - 1));
    return (amount - branching->below > 0.5) == (branching->made == 0);
}

/* The knapsacks of a group are alike, so those in use may as well be its first. */
static void limit_count(struct branching *branching, int32_t group, struct residual *child) {
    int32_t first = residual_group_knapsack(child, group), size = residual_group_size(child, group);
    if (split_amount(branching, 0, size))
        for (int32_t at = 0; at <= branching->below; at++) residual_pay(child, first + at);
    else
        for (int32_t at = branching->below; at < size; at++) child->room[first + at] = 0;
}

static void follow_division(struct branching *branching, struct residual *child) {
    struct division division = branching->parent->rules.division;
    int32_t item = division.item;
    if (division.kind == ON_COUNT)
        limit_count(branching, division.group, child);
    else if (division.kind == ON_PLACE && branching->made == 0)
        residual_load(child, item, 1, residual_group_knapsack(child, division.group));
    else if (division.kind == ON_PLACE)
        residual_bar(child, item, division.group);
    else if (split_amount(branching, child->least[item], child->most[item]))
        child->least[item] = branching->below + 1;
    else
        child->most[item] = branching->below;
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
    if (run->problem->rules)
        follow_division(branching, &child->residual);
    else if (!branching->on_knapsacks)
        limit_copies(branching, child);
    else
        place_copy(run, branching, child);
    branching->known_found |= node_follow_known(child);
    if (++branching->made == branching->children && !budget_stopped(run->budget))
        known_expect(&parent->residual, parent->known, node_target(run, target),
                     branching->known_found, "branching");
    if (branching->on_knapsacks) {
        residual_regroup(&child->residual);
        reduce_rooms(run->budget, &child->residual);
        known_expect(&child->residual, child->known, 0, true, "room reduction");
    }
    return node_bound(run, child, &parent->master, !branching->on_knapsacks, target);
}
