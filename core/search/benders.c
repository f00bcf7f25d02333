/* Depth first, on the LP of selection_lp.h, whose nodes cost a few microseconds. Only a whole
 * selection that meets every cut goes to a master. */
#include "search/benders.h"

#include "master/column_generation.h"
#include "master/warm_start.h"
#include "model/known_optimum.h"
#include "search/reductions.h"
#include "search/selection_lp.h"

#include <math.h>
#include <string.h>

#define WHOLE_ENOUGH 1e-6
enum { MOST_DEPTH = 1000, NO_COLUMN = -1 };

struct benders {
    struct run *run;
    const struct node *root;
    struct capacity_cuts *cuts;
    struct tree_plan plan;
    struct selection_lp lp;
    struct node judge; /* its limits are the last whole selection, and it keeps its basis */
    bool judged, interrupted;
    int64_t halts;
    int depth;
};

static int64_t target_of(const struct benders *search) {
    return node_target(search->run, search->plan.target);
}

static bool holds_known(const struct benders *search) {
    const struct node *root = search->root;
    const struct tableau *tableau = &search->lp.tableau;
    if (!root->known || known_profit(&root->residual, root->known) < target_of(search))
        return false;
    for (int32_t column = 0; column < tableau->column_count; column++) {
        int32_t copies =
            known_copies(search->run->problem, root->known, search->lp.item_of[column]);
        if (copies < tableau->low[column] || copies > tableau->high[column]) return false;
    }
    return true;
}

/* Solves the LP and narrows its bounds. False proves the target out of reach. */
static bool bound(struct benders *search) {
    bool held = holds_known(search), open = selection_lp_solve(&search->lp, target_of(search));
    if (open) selection_lp_fix(&search->lp, target_of(search));
    if (held && !(open && holds_known(search)))
        invariant_broken("the known optimum is kept", "the selections' LP");
    return open;
}

static void add_cut(const struct benders *search, const struct master *master) {
    const struct problem *problem = search->run->problem;
    const int32_t *known = search->root->known;
    if (!capacity_cuts_add(search->cuts, master) || !known) return;
    const int64_t *cut = capacity_cut(search->cuts, search->cuts->count - 1);
    int64_t total = 0;
    for (int32_t item = 0; item < problem->item_count; item++)
        total += cut[item] * known_copies(problem, known, item);
    if (total > cut[problem->item_count] && known_inside(search->cuts->residual, known))
        invariant_broken("the known optimum is kept", "a capacity cut");
}

/* Makes the LP's solution the judge's selection. False if it was that already. */
static bool select_solution(struct benders *search) {
    struct residual *residual = &search->judge.residual;
    const struct tableau *tableau = &search->lp.tableau;
    bool fresh = !search->judged;
    for (int32_t column = 0; column < tableau->column_count; column++) {
        int32_t item = search->lp.item_of[column];
        int32_t copies = (int32_t)fmax(tableau->low[column],
                                       fmin(round(tableau->level[column]), tableau->high[column]));
        fresh |= residual->least[item] != copies;
        residual->least[item] = residual->most[item] = copies;
    }
    search->judged = true;
    return fresh;
}

/* Starts from the cut that the selection meets most narrowly, scaled to its profit. False if it
 * breaks one, by too little for the LP to see. */
static bool center_judge(struct benders *search, int64_t profit) {
    const int32_t *copies = search->judge.residual.most;
    int32_t items = search->run->problem->item_count;
    double narrowest = INFINITY;
    for (int32_t number = 0; number < search->cuts->count; number++) {
        const int64_t *cut = capacity_cut(search->cuts, number);
        int64_t total = 0;
        for (int32_t item = 0; item < items; item++) total += copies[item] * cut[item];
        if (total > cut[items]) return false;
        double width = (double)cut[items] / (double)total;
        if (total <= 0 || capacity_cut_counts(search->cuts, number) || width >= narrowest) continue;
        narrowest = width;
        for (int32_t item = 0; item < items; item++)
            search->judge.master.center[item] = (double)cut[item] * (double)profit / (double)total;
    }
    budget_spend(search->run->budget, (int64_t)search->cuts->count * items);
    return true;
}

/* False proves that the selection does not fit, even as a mix. */
static bool may_fit(struct benders *search, int64_t profit) {
    struct master *master = &search->judge.master;
    master->bound = USELESS_BOUND;
    COUNT(master->budget, nodes, 1);
    column_generation_on_scale(master, fine_of(profit));
    return master->bound >= fine_of(profit);
}

static void search_leaf(struct benders *search, int64_t profit) {
    struct run *run = search->run;
    budget_mark mark = budget_take_mark(run->budget);
    struct node leaf;
    enum node_status status = NODE_STOPPED;
    if (node_open(run, &search->judge, &leaf)) {
        leaf.settled_profit = profit;
        leaf.known = search->root->known;
        node_follow_known(&leaf);
        status = node_bound(run, &leaf, &search->judge.master, true, search->plan.target);
    }
    if (status == NODE_OPEN) status = tree_search(run, &leaf, search->plan);
    search->halts += status != NODE_CLOSED;
    budget_release(run->budget, mark);
}

static void judge(struct benders *search) {
    const struct residual *residual = &search->judge.residual;
    int64_t profit = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        profit += residual->least[item] * residual->problem->profit[item];
    if (profit < target_of(search) || nogoods_rule_out(search->plan.nogoods, residual->least) ||
        !center_judge(search, profit))
        return;
    bool fits = may_fit(search, profit);
    add_cut(search, &search->judge.master);
    if (fits) search_leaf(search, profit);
}

/* NO_COLUMN if the solution is whole. */
static int32_t fractional_column(const struct benders *search) {
    const struct tableau *tableau = &search->lp.tableau;
    int32_t best = NO_COLUMN;
    double highest = -1;
    for (int32_t column = 0; column < tableau->column_count; column++) {
        double part = tableau->level[column] - floor(tableau->level[column]);
        if (part < WHOLE_ENOUGH || part > 1 - WHOLE_ENOUGH ||
            tableau->low[column] == tableau->high[column])
            continue;
        double score = pseudocost_score(search->plan.pseudocosts, search->run->problem,
                                        search->lp.item_of[column], part);
        if (score <= highest) continue;
        highest = score;
        best = column;
    }
    return best;
}

static int32_t open_column(const struct tableau *tableau) {
    for (int32_t column = 0; column < tableau->column_count; column++)
        if (tableau->low[column] < tableau->high[column]) return column;
    return NO_COLUMN;
}

/* In grains. */
static double gap_of(const struct benders *search) {
    const struct selection_lp *lp = &search->lp;
    return ((double)lp->upper / fmax(1, (double)lp->scale) - (double)target_of(search)) /
           (double)node_grain(search->run);
}

static bool proceed(struct benders *search) {
    search->interrupted = search->interrupted || !run_goes_on(search->run) ||
                          search->plan.interrupt(search->plan.context);
    bool halt = search->interrupted || search->depth > MOST_DEPTH;
    search->halts += halt;
    return !halt;
}

static void expand(struct benders *search);

static void branch(struct benders *search, int32_t column) {
    struct budget *budget = search->run->budget;
    struct tableau *tableau = &search->lp.tableau;
    size_t bytes = (size_t)tableau->column_count * sizeof(double);
    double below =
        fmax(tableau->low[column], fmin(floor(tableau->level[column]), tableau->high[column] - 1));
    double part = tableau->level[column] - below, gap = gap_of(search);
    budget_mark mark = budget_take_mark(budget);
    double *saved = BUDGET_RAW(budget, double, 2 * (int64_t)tableau->column_count);
    if (!saved) return;
    memcpy(saved, tableau->low, bytes);
    memcpy(saved + tableau->column_count, tableau->high, bytes);
    search->depth++;
    for (int child = 0; child < 2 && proceed(search); child++) {
        bool more = (part > 0.5) == (child == 0);
        memcpy(tableau->low, saved, bytes);
        memcpy(tableau->high, saved + tableau->column_count, bytes);
        *(more ? &tableau->low[column] : &tableau->high[column]) = below + more;
        COUNT(budget, selection_nodes, 1);
        bool open = bound(search);
        if (part > WHOLE_ENOUGH && part < 1 - WHOLE_ENOUGH)
            pseudocost_record(search->plan.pseudocosts, search->lp.item_of[column], more,
                              more ? 1 - part : part,
                              open ? gap - gap_of(search) : tuning.closed_fall * gap);
        if (open) expand(search);
    }
    search->depth--;
    budget_release(budget, mark);
}

/* The node is bounded and open. A whole solution that gives no cut is left behind by
 * branching. */
static void expand(struct benders *search) {
    for (;;) {
        int32_t column = fractional_column(search);
        if (column == NO_COLUMN && select_solution(search)) {
            judge(search);
            if (!proceed(search) || !bound(search)) return;
            continue;
        }
        if (column == NO_COLUMN) column = open_column(&search->lp.tableau);
        if (column != NO_COLUMN) branch(search, column);
        return;
    }
}

static bool open_judge(struct benders *search) {
    struct node *judge = &search->judge;
    const struct master *root = &search->root->master;
    if (!node_open(search->run, search->root, judge)) return false;
    judge->known = NULL;
    judge->residual.counted = false;
    judge->residual.copies_left = ANY_NUMBER;
    if (!master_open(root->budget, &judge->residual, false, root->tolerance, &judge->master))
        return false;
    master_add_patterns(&judge->master, root);
    return true;
}

enum node_status benders_search(struct run *run, struct node *root, struct capacity_cuts *cuts,
                                struct tree_plan plan) {
    enum technique outer = budget_enter(run->budget, TECHNIQUE_BENDERS);
    budget_mark mark = budget_take_mark(run->budget);
    struct benders search = {.run = run, .root = root, .cuts = cuts, .plan = plan};
    reduce_by_reduced_profits(&root->master, &root->residual, target_of(&search));
    known_expect(&root->residual, root->known, target_of(&search), true, "reduced profit fixing");
    add_cut(&search, &root->master);
    if (selection_lp_open(cuts, &root->master, &search.lp) && open_judge(&search) && bound(&search))
        expand(&search);
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
    enum node_status status = node_status_of(run, search.halts == 0);
    known_expect(&root->residual, root->known, target_of(&search), status != NODE_CLOSED,
                 "Benders' cuts");
    return status;
}
