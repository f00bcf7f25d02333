#include "search/rule_dive.h"

#include "master/volume.h"
#include "search/tree.h"
#include "support/random.h"

#include <math.h>
#include <stdlib.h>

static void fix_pattern(struct residual *residual, const struct pick *picks, int32_t count,
                        int32_t knapsack) {
    for (const struct pick *pick = picks; pick < picks + count; pick++)
        if (residual->most[pick->item] > 0)
            residual_load(residual, pick->item, min32(pick->copies, residual->most[pick->item]),
                          knapsack);
    residual->room[knapsack] = 0;
}

/* Fills a knapsack for each whole unit of a pattern's level; if there is none, one knapsack with
 * the pattern of highest level, give or take the noise. False if the mix has no pattern. */
static bool fix_patterns(const struct master *master, struct residual *child, double noise,
                         uint64_t *random) {
    const struct columns *columns = &master->columns;
    const struct column *best = NULL;
    double highest = 0;
    bool fixed = false;
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        if (column->selection || column->level < 1e-4) continue;
        int32_t knapsack = residual_group_knapsack(child, column->group);
        int32_t end = knapsack + residual_group_size(child, column->group);
        for (int32_t whole = (int32_t)(column->level + 1e-4); whole > 0 && knapsack < end;
             knapsack++) {
            if (child->room[knapsack] == 0) continue;
            fix_pattern(child, columns_picks(columns, column), column->pick_count, knapsack);
            fixed = true;
            whole--;
        }
        double score = column->level + noise * random_fraction(random);
        if (score <= highest) continue;
        highest = score;
        best = column;
    }
    if (!fixed && best)
        fix_pattern(child, columns_picks(columns, best), best->pick_count,
                    residual_group_knapsack(child, best->group));
    return best;
}

struct place {
    double score;
    int32_t item, knapsack;
};

static struct place likeliest_place(const struct master *master, int32_t item) {
    const struct residual *residual = master->residual;
    struct place best = {0, item, UNPACKED};
    for (int32_t group = 0; group < residual->group_count; group++) {
        double share = fmin(1, master_shares(master, group)[item]);
        if (share > best.score)
            best = (struct place){share, item, residual_group_knapsack(residual, group)};
    }
    return best;
}

static int by_score(const void *first, const void *second) {
    const struct place *a = first, *b = second;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->item - b->item;
}

/* Places the copies whose shares are surest, a part of those that are left. False if none fits. */
static bool fix_places(const struct master *master, struct residual *child, double noise,
                       uint64_t *random) {
    struct place *places = BUDGET_RAW(master->budget, struct place, child->problem->item_count);
    double typical = master_typical_multiplier(master);
    int32_t count = 0, placed = 0;
    for (int32_t item = 0; places && item < child->problem->item_count; item++) {
        struct place place = likeliest_place(master, item);
        if (child->most[item] == 0 || place.knapsack == UNPACKED) continue;
        place.score += noise * random_fraction(random) +
                       tuning.dive_large_first * master->center[item] / typical;
        places[count++] = place;
    }
    if (count > 0) qsort(places, (size_t)count, sizeof *places, by_score);
    for (int32_t at = 0; at < count && placed <= tuning.dive_placed_share * count; at++) {
        struct terms terms;
        if (!residual_takes(child, places[at].item, places[at].knapsack, &terms)) continue;
        residual_load(child, places[at].item, 1, places[at].knapsack);
        placed++;
    }
    return placed > 0;
}

struct dive {
    struct rule_root *root;
    double noise;
    uint64_t *random;
    int64_t work_left; /* for tree searches */
};

/* On the way back, each node gets a tree search, until one is too much for the work that is left.
 */
static void descend(struct dive *dive, struct node *node) {
    struct run *run = dive->root->run;
    budget_mark mark = budget_take_mark(run->budget);
    struct node child;
    if (budget_room(run->budget) > run->budget->memory_limit / 2 && node_open(run, node, &child) &&
        (node->master.solved ? fix_patterns : fix_places)(&node->master, &child.residual,
                                                          dive->noise, dive->random) &&
        node_bound(run, &child, &node->master, false, 0) == NODE_OPEN)
        descend(dive, &child);
    else
        rule_root_pack(dive->root, node->residual.packing, dive->work_left / 8 + 1);
    budget_release(run->budget, mark);
    if (dive->work_left <= 0 || !run_goes_on(run)) return;
    int64_t started = run->budget->work;
    tree_search_briefly(run, node, dive->work_left);
    dive->work_left -= run->budget->work - started;
}

bool rule_dive_suits(const struct rule_root *root) {
    if (!rule_root_has_room(root)) return false;
    if (!volume_suits(&root->residual)) return root->finished && root->master.solved;
    return !root->pooled && (root->warm || root->bounding_work >= tuning.rule_tree_work);
}

void rule_dive(struct rule_root *root, double noise, uint64_t *random, int64_t work) {
    struct run *run = root->run;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_DIVE);
    budget_mark mark = budget_take_mark(run->budget);
    struct dive dive = {.root = root, .noise = noise, .random = random, .work_left = work};
    struct node node;
    bool opened = node_open_root(root, BY_MASTER, &node);
    node.rules.work_limit =
        (int64_t)(tuning.dive_node_share * (double)(root->bounding_work + work)) + 1;
    if (opened && node_bound(run, &node, &root->master, false, 0) == NODE_OPEN)
        descend(&dive, &node);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}
