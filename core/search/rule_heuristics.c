#include "search/rule_heuristics.h"

#include "search/rule_dive.h"
#include "search/tree.h"
#include "support/random.h"

#include <math.h>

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
    struct node node;
    COUNT(run->budget, neighbourhoods, 1);
    if (node_open_root(root, BY_MASTER, &node)) {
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
    if (root->warm) heuristics->dive_credit += (int64_t)(tuning.rule_dive_share * (double)work);
    while (heuristics->dive_credit > 0 && run_goes_on(run)) {
        int64_t started = budget->work;
        rule_dive(root, heuristics->dives++ > 0 ? tuning.rule_dive_noise : 0, &heuristics->random,
 tuning.dive_tree_work);
        heuristics->dive_credit -= max64(budget->work - started, work / 100 + 1);
    }
    rule_root_pack(root, NULL, work);
    bool small = run->problem->copy_count <= tuning.neighbourhood_copies;
    int64_t deadline = budget->work + (int64_t)(tuning.rule_neighbourhood_share * (double)work);
    while (small && run->lower_bound > 0 && run->problem->knapsack_count > 2 && run_goes_on(run) &&
           budget->work < deadline)
        search_neighbourhood(heuristics);
}
