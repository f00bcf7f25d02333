/* Rounds of bounding and packing come first. Then the tree seeks packings that reach ever lower
 * targets, each of which lowers the bound if it fails, while the heuristics keep getting turns. */
#include "search/rule_solve.h"

#include "search/rule_heuristics.h"
#include "search/target_search.h"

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

static void between_nodes(void *context) {
    struct turns *turns = context;
    if (turns->heuristics.root->run->budget->work >= turns->due) play_turn(turns);
}

/* The surrogate's nodes are far cheaper, so it leads unless the master closes much of its gap. */
static bool surrogate_leads(struct rule_root *root) {
    const struct run *run = root->run;
    fine pooled = rule_surrogate_bound(&root->surrogate, &root->residual);
    return tuning.use_surrogate_lead &&
           division_by_surrogate(&root->surrogate, &root->residual).kind != ON_NOTHING &&
           (double)(pooled - root->master.bound) <=
               tuning.surrogate_lead * (double)(pooled - fine_of(run->lower_bound));
}

static void prove_ceiling(struct run *run, int64_t ceiling) {
    run_prove_optimum_at_most(run, max64(run->lower_bound, ceiling));
}

static void lower_targets(struct turns *turns) {
    struct rule_root *root = turns->heuristics.root;
    struct run *run = root->run;
    struct shared shared = {.run = run, .seek_packings = between_nodes, .context = turns};
    struct node whole;
    struct target_search search;
    if (!node_open_root(root, root->pooled ? BY_SURROGATE : BY_MASTER, &whole)) return;
    enum node_status status = node_bound(run, &whole, &root->master, false, 0);
    if (status == NODE_CLOSED) prove_ceiling(run, 0);
    if (status != NODE_OPEN || !target_search_start(&shared, &whole, &search)) return;
    for (prove_ceiling(run, search.ceiling); run_goes_on(run); prove_ceiling(run, search.ceiling)) {
        search.ceiling = run->upper_bound;
        target_search_step(&search);
    }
}

static bool ready_for_tree(const struct rule_root *root, int64_t work) {
    return root->finished || work >= MOST_WORK || (work >= tuning.rule_tree_work && root->pooled);
}

void solve_with_rules(struct run *run) {
    struct rule_root root;
    if (!rule_root_open(run, &root)) return;
    struct turns turns = {.heuristics = {.root = &root}, .work = rule_root_first_work(&root)};
    rule_root_pack_first(&root, turns.work);
    if (run->settings.certificate) rule_root_bound(&root, 16 * turns.work, true);
    root.pooled = surrogate_leads(&root);
    while (run_goes_on(run) && !ready_for_tree(&root, turns.work)) {
        rule_root_bound(&root, 2 * turns.work, run->settings.certificate);
        root.pooled = surrogate_leads(&root);
        play_turn(&turns);
    }
    if (run_goes_on(run) && rule_root_has_room(&root)) {
        enum technique outer = budget_enter(run->budget, TECHNIQUE_TREE);
        lower_targets(&turns);
        budget_leave(run->budget, outer);
    }
    while (run_goes_on(run)) {
        rule_root_bound(&root, turns.work, false);
        play_turn(&turns);
        budget_spend(run->budget, 1000);
    }
}
