#include "search/rule_heuristics.h"

#include "search/tree.h"
#include "support/random.h"

#include <math.h>

static void fix_pattern(struct residual *residual, const struct pick *picks, int32_t count,
                        int32_t knapsack) {
    for (const struct pick *pick = picks; pick < picks + count; pick++)
        if (residual->most[pick->item] > 0)
            residual_load(residual, pick->item, min32(pick->copies, residual->most[pick->item]),
                          knapsack);
    residual->room[knapsack] = 0;
}

/* Fills a knapsack for each whole unit of a pattern's level; if there is none, one knapsack with the
 * pattern of highest level, give or take the noise. False if the mix has no pattern. */
static bool fix_patterns(const struct master *master, struct residual *child, double noise,
                         uint64_t *random) {
    const struct columns *columns = &master->columns;
    const struct column *best = NULL;
    double highest = 0;
    bool fixed = false;
    for (const struct column *column = columns->at; column < columns->at + columns->count; column++) {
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

/* Fixes patterns for as long as the bound allows a better packing, and leaves the rest to local
 * search. */
static void dive(struct rule_heuristics *heuristics) {
    struct rule_root *root = heuristics->root;
    struct run *run = root->run;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_DIVE);
    budget_mark mark = budget_take_mark(run->budget);
    const struct master *master = &root->master;
    double noise = heuristics->dives++ > 0 ? tuning.rule_dive_noise : 0;
    int64_t started = run->budget->work;
    while (master->solved && budget_room(run->budget) > run->budget->memory_limit / 2) {
        struct node *node = BUDGET_NEW(run->budget, struct node, 1);
        if (!node || !residual_clone(run->budget, master->residual, &node->residual) ||
            !fix_patterns(master, &node->residual, noise, &heuristics->random))
            break;
        node->rules = (struct rule_node){.root = root, .bounded = BY_LP};
        if (node_bound(run, node, master, false, 0) != NODE_OPEN) break;
        master = &node->master;
    }
    rule_root_pack(root, master->residual->packing, (run->budget->work - started) / 4 + 1);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

/* Closes all knapsacks but a few, with what the incumbent has in them. Of each type, one empty
 * knapsack may stay open too. */
static void keep_most(struct rule_heuristics *heuristics, struct residual *residual) {
    const struct run *run = heuristics->root->run;
    const struct problem *problem = run->problem;
    for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
        residual->room[knapsack] = 0;
    for (int32_t left = (int32_t)heuristics->freed, tries = 20 * left; left > 0 && tries > 0;
         tries--) {
        int32_t knapsack = run->incumbent[random_below(&heuristics->random, problem->copy_count)];
        if (knapsack == UNPACKED || residual->room[knapsack] > 0) continue;
        residual->room[knapsack] = 1;
        left--;
    }
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++)
            if (run->incumbent[copy] != UNPACKED && residual->room[run->incumbent[copy]] == 0)
                residual_load(residual, item, 1, run->incumbent[copy]);
    int32_t type = random_below(&heuristics->random, problem->type_count);
    for (int32_t at = problem->first_knapsack[type]; at < problem->first_knapsack[type + 1]; at++)
        if (residual->room[at] == 0 && residual->filling.copies[at] == 0) {
            residual->room[at] = 1;
            break;
        }
}

static bool out_of_nodes(void *nodes_left) { return --*(int64_t *)nodes_left < 0; }

/* Neighbourhoods grow while the tree exhausts them, and shrink when it does not. */
static void search_neighbourhood(struct rule_heuristics *heuristics) {
    struct rule_root *root = heuristics->root;
    struct run *run = root->run;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_NEIGHBOURHOOD);
    budget_mark mark = budget_take_mark(run->budget);
    struct node node = {.rules = {root, BY_MASTER}};
    COUNT(run->budget, neighbourhoods, 1);
    if (residual_clone(run->budget, &root->residual, &node.residual) &&
        residual_enable_bars(run->budget, &node.residual)) {
        keep_most(heuristics, &node.residual);
        int64_t nodes_left = tuning.neighbourhood_nodes;
        struct tree_plan plan = {.interrupt = out_of_nodes, .context = &nodes_left};
        enum node_status status = node_bound(run, &node, &root->master, false, 0);
        if (status == NODE_OPEN) status = tree_search(run, &node, plan);
        heuristics->freed = fmax(2, heuristics->freed + (status == NODE_CLOSED ? 0.1 : -0.3));
        heuristics->freed = fmin(heuristics->freed, run->problem->knapsack_count);
    }
    budget_spend(run->budget, 10000 + 100 * (int64_t)run->problem->copy_count);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

void rule_heuristics_play(struct rule_heuristics *heuristics, int64_t work) {
    struct rule_root *root = heuristics->root;
    struct run *run = root->run;
    struct budget *budget = run->budget;
    if (root->finished) heuristics->dive_credit += (int64_t)(tuning.rule_dive_share * (double)work);
    while (heuristics->dive_credit > 0 && root->master.solved && run_goes_on(run)) {
        int64_t started = budget->work;
        dive(heuristics);
        heuristics->dive_credit -= budget->work - started + 1000;
    }
    rule_root_pack(root, NULL, work);
    bool small = run->problem->copy_count <= tuning.neighbourhood_copies;
    int64_t deadline = budget->work + (int64_t)(tuning.rule_neighbourhood_share * (double)work);
    while (small && run->lower_bound > 0 && run->problem->knapsack_count > 2 && run_goes_on(run) &&
           budget->work < deadline)
        search_neighbourhood(heuristics);
}
