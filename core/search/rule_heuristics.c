#include "search/rule_heuristics.h"

#include "search/rule_dive.h"
#include "search/tree.h"
#include "support/random.h"

#include <math.h>

enum { FEWEST_FREED = 2 };

/* Closes all knapsacks but a few, with what the incumbent has in them. Of each type, one empty
 * knapsack may stay open too. */
static void keep_most(struct rule_heuristics *heuristics, struct residual *residual) {
    const struct run *run = heuristics->root->run;
    const struct problem *problem = run->problem;
    for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
        residual->room[knapsack] = 0;
    for (int32_t left = FEWEST_FREED + (int32_t)heuristics->freed, tries = 20 * left;
         left > 0 && tries > 0; tries--) {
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

/* Neighbourhoods grow while the tree exhausts them, and shrink when it does not. */
static void search_neighbourhood(struct rule_heuristics *heuristics) {
    struct rule_root *root = heuristics->root;
    struct run *run = root->run;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_NEIGHBOURHOOD);
    budget_mark mark = budget_take_mark(run->budget);
    struct node node;
    COUNT(run->budget, neighbourhoods, 1);
    if (node_open_root(root, root->pooled ? BY_SURROGATE : BY_MASTER, &node)) {
        keep_most(heuristics, &node.residual);
        node.rules.work_limit = tuning.rule_neighbourhood_work;
        enum node_status status = node_bound(run, &node, &root->master, false, 0);
        if (status == NODE_OPEN) status = tree_search_briefly(run, &node, node.rules.work_limit);
        heuristics->freed = fmax(0, heuristics->freed + (status == NODE_CLOSED ? 0.2 : -0.4));
        heuristics->freed = fmin(heuristics->freed, run->problem->knapsack_count);
    }
    budget_spend(run->budget, 10000 + 100 * (int64_t)run->problem->copy_count);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

/* 0 for one that does not suit. */
static double share_of(const struct rule_root *root, enum heuristic heuristic) {
    const struct run *run = root->run;
    if (heuristic == HEURISTIC_LOCAL) return 1;
    if (heuristic == HEURISTIC_DIVE) {
        if (!tuning.use_dives || !rule_dive_suits(root)) return 0;
        return root->pooled ? tuning.pooled_dive_share : tuning.rule_dive_share;
    }
    return tuning.use_neighbourhoods && run->lower_bound > 0 &&
                   run->problem->knapsack_count > FEWEST_FREED &&
                   run->problem->copy_count <= tuning.neighbourhood_copies
               ? tuning.rule_neighbourhood_share
               : 0;
}

static void play_once(struct rule_heuristics *heuristics, enum heuristic heuristic, int64_t work) {
    if (heuristic == HEURISTIC_LOCAL)
        rule_root_pack(heuristics->root, NULL, work);
    else if (heuristic == HEURISTIC_NEIGHBOURHOOD)
        search_neighbourhood(heuristics);
    else
        rule_dive(heuristics->root, heuristics->dives++ > 0 ? tuning.rule_dive_noise : 0,
                  &heuristics->random, min64(work, tuning.dive_tree_work));
}

void rule_heuristics_play(struct rule_heuristics *heuristics, int64_t work) {
    struct run *run = heuristics->root->run;
    for (enum heuristic heuristic = 0; heuristic < HEURISTIC_COUNT; heuristic++) {
        struct account *account = &heuristics->accounts[heuristic];
        double share = share_of(heuristics->root, heuristic);
        if (share == 0) continue;
        int64_t before = run->lower_bound;
        account->credit +=
            (int64_t)(share * (double)work *
                      fmax(tuning.least_heuristic_share, pow(0.7, account->fruitless)));
        while (account->credit > 0 && run_goes_on(run)) {
            int64_t started = run->budget->work;
            play_once(heuristics, heuristic, account->credit);
            account->credit -= max64(run->budget->work - started, work / 1000 + 1);
        }
        account->fruitless = run->lower_bound > before ? 0 : account->fruitless + 1;
    }
}
