/* Rounds of bounding and packing come first. Then the tree seeks packings that reach ever lower
 * targets, each of which lowers the bound if it fails, while the heuristics keep getting turns. */
#include "search/rule_solve.h"

#include "search/rule_heuristics.h"
#include "search/tree.h"

#define MOST_WORK (INT64_C(1) << 50)

struct turns {
    struct rule_heuristics heuristics;
    int64_t work, due; /* of a turn, and when the next one is */
    int fruitless;
};

static void play_turn(struct turns *turns) {
    struct run *run = turns->heuristics.root->run;
    int64_t before = run->lower_bound, started = run->budget->work;
    rule_heuristics_play(&turns->heuristics, turns->work);
    turns->fruitless = run->lower_bound > before ? 0 : turns->fruitless + 1;
    double spent = (double)(run->budget->work - started);
    turns->due = run->budget->work +
                 (int64_t)(spent * (0.5 + turns->fruitless) / tuning.rule_heuristic_share);
    turns->work = min64(turns->work + turns->work / 2, MOST_WORK);
}

static bool between_nodes(void *context) {
    struct turns *turns = context;
    if (turns->heuristics.root->run->budget->work >= turns->due) play_turn(turns);
    return false;
}

static enum node_status seek(struct turns *turns, int64_t target) {
    struct rule_root *root = turns->heuristics.root;
    struct run *run = root->run;
    struct tree_plan plan = {.target = target, .interrupt = between_nodes, .context = turns};
    enum technique outer = budget_enter(run->budget, TECHNIQUE_TREE);
    budget_mark mark = budget_take_mark(run->budget);
    struct node node = {0};
    enum node_status status = NODE_STOPPED;
    COUNT(run->budget, targets, 1);
    if (residual_clone(run->budget, &root->residual, &node.residual) &&
        residual_enable_bars(run->budget, &node.residual))
        status = node_bound(run, &node, &root->master, false, target);
    if (status == NODE_OPEN) status = tree_search(run, &node, plan);
    if (status == NODE_CLOSED) run_prove_optimum_at_most(run, node_target(run, target) - 1);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
    return status;
}

/* The step grows while targets fail at little more cost than the one before. */
static void lower_targets(struct turns *turns) {
    struct run *run = turns->heuristics.root->run;
    int64_t step = 1 + (run->lower_bound > 0 ? (run->upper_bound - run->lower_bound) / 64 : 0);
    for (int64_t last = 0; run_goes_on(run);) {
        int64_t nodes = run->budget->statistics.count.nodes;
        if (seek(turns, run->upper_bound + 1 - step) != NODE_CLOSED) return;
        nodes = run->budget->statistics.count.nodes - nodes;
        if (nodes < 2 * last + 20) step = min64(2 * step, run->upper_bound);
        last = nodes;
    }
}

/* Whether a path of nodes fits in memory. */
static bool tree_fits(const struct run *run) {
    double pairs = (double)run->problem->item_count * run->problem->knapsack_count;
    return pairs * tuning.tree_bytes_per_pair < (double)budget_room(run->budget);
}

void solve_with_rules(struct run *run) {
    struct rule_root root;
    if (!rule_root_open(run, &root)) return;
    struct turns turns = {.heuristics = {.root = &root, .freed = 3},
                          .work = rule_root_first_work(&root)};
    rule_root_pack(&root, NULL, turns.work);
    if (run->settings.certificate) rule_root_bound(&root, 16 * turns.work, true);
    while (run_goes_on(run) && !root.finished && turns.work < tuning.rule_tree_work) {
        rule_root_bound(&root, 2 * turns.work, run->settings.certificate);
        play_turn(&turns);
    }
    if (tree_fits(run)) lower_targets(&turns);
    while (run_goes_on(run)) {
        rule_root_bound(&root, turns.work, false);
        play_turn(&turns);
        budget_spend(run->budget, 1000);
    }
}
