#include "search/node_cover.h"

#include "model/known_optimum.h"
#include "search/branch_and_cut.h"
#include "search/cardinality_fixing.h"
#include "search/corner.h"
#include "search/exact_cover.h"
#include "search/interior_multipliers.h"
#include "search/pair_search.h"
#include "search/reductions.h"

#include <math.h>

/* The best multipliers, but with no copy that may be left out priced above what it earns. */
static double *enumeration_multipliers(const struct node *node) {
    const struct residual *residual = &node->residual;
    int32_t items = residual->problem->item_count;
    double *multipliers = BUDGET_RAW(node->master.budget, double, items + 1);
    for (int32_t item = 0; multipliers && item <= items; item++) {
        multipliers[item] = node->master.center[item];
        if (item < items && !residual->classes && residual->least[item] < residual->most[item])
            multipliers[item] = fmin(multipliers[item], (double)(residual->problem->profit[item] +
                                                                 node->master.pricing.shift));
    }
    return multipliers;
}

static int64_t share_of(int64_t work, double share) { return (int64_t)(share * (double)work); }

/* Exact cover is quick where each pattern is used once, and hopeless where it is used many times.
 * What it cannot do quickly goes to the pair search, and so does a selection, which has no gap for
 * exact cover to prune by. */
static bool search_patterns(struct run *run, const struct enumeration *enumeration, bool selected,
                            int64_t work_limit) {
    bool pairs = pair_search_suits(enumeration->residual, enumeration->row_count);
    int64_t pair_work =
        share_of(work_limit, enumeration->settled ? tuning.settled_pair_share : tuning.pair_share);
    if (pairs && selected) return pair_search(run, enumeration, pair_work);
    bool repeats =
        tuning.use_branch_and_cut && patterns_repeat(enumeration->residual, enumeration->row_count);
    if (repeats && branch_and_cut(run, enumeration, share_of(work_limit, tuning.repeats_cut_share)))
        return true;
    bool brief = work_limit < tuning.cut_work;
    budget_enter(run->budget, TECHNIQUE_EXACT_COVER);
    int64_t cover_work = pairs && !brief
                             ? tuning.quick_cover_work
                             : share_of(work_limit, repeats ? tuning.repeats_cover_share : 1);
    if (tuning.use_exact_cover && exact_cover_search(run, enumeration, cover_work)) return true;
    if (repeats || brief) return false;
    if (pairs) return pair_search(run, enumeration, pair_work);
    return tuning.use_branch_and_cut &&
           branch_and_cut(run, enumeration, share_of(work_limit, tuning.cut_share));
}

/* The corner relaxation needs a list only of the patterns that may be basic. The LP on those proves
 * nothing by itself. */
static bool search_by_class(struct run *run, const struct pricing *pricing,
                            struct enumeration_limits limits, int64_t work_limit) {
    const struct residual *residual = pricing->residual;
    struct enumeration few;
    struct pattern_lp lp;
    limits.extent = NEGLIGIBLE_LOSSES;
    limits.most_patterns = tuning.corner_basic_patterns;
    return tuning.use_class_patterns && !run->problem->rules && problem_is_bulk(run->problem) &&
           residual->earned == 0 && residual->group_count > 0 &&
           residual_largest_room(residual) < tuning.corner_partial_patterns &&
           enumerate_patterns(pricing, limits, &few) && corner_suits(&few) &&
           pattern_lp_open(run, &few, 0, &lp) && pattern_lp_solve(&lp) != PATTERN_LP_FAILED &&
           corner_search(&lp, work_limit);
}

static bool seeks_interior(const struct node *node, struct enumeration_limits limits) {
    return tuning.use_interior_multipliers && node->settled_profit > 0 &&
           limits.most_patterns >= tuning.interior_patterns &&
           pair_search_suits(&node->residual, master_row_count(&node->master));
}

/* A packing needs few patterns that lose much, so ever longer lists are tried. Only a complete one
 * proves anything. */
static bool search_from_interior(struct run *run, struct pricing *pricing, double *multipliers,
                                 struct enumeration_limits limits, int64_t work_limit) {
    struct budget *budget = run->budget;
    int32_t most_patterns = limits.most_patterns;
    int64_t work = share_of(work_limit, tuning.settled_pair_share);
    struct enumeration enumeration;
    limits.most_patterns = tuning.interior_patterns;
    if (enumerate_patterns(pricing, limits, &enumeration))
        return pair_search(run, &enumeration, work);
    if (!interior_multipliers_find(pricing, limits.target, multipliers)) return false;
    if (pricing->bound < fine_of(limits.target)) return true;
    limits.extent = LEAST_LOSSES;
    for (budget_mark mark = budget_take_mark(budget);
         enumerate_patterns(pricing, limits, &enumeration); budget_release(budget, mark)) {
        if (!pair_search(run, &enumeration, work)) return false;
        if (!enumeration_is_partial(&enumeration) || run->lower_bound >= limits.ceiling)
            return true;
        if (limits.most_patterns == most_patterns) return false;
        limits.most_patterns = min32(4 * limits.most_patterns, most_patterns);
    }
    return false;
}

/* True proves the node closed. */
static bool enumerate_and_cover(struct run *run, struct node *node,
                                struct enumeration_limits limits, int64_t work_limit) {
    struct pricing *pricing = &node->master.pricing;
    double *multipliers = enumeration_multipliers(node);
    if (!multipliers || !pricing_evaluate(pricing, multipliers)) return false;
    if (pricing->bound < fine_of(limits.target)) return true;
    struct enumeration enumeration;
    if (!tuning.use_enumeration) return false;
    if (seeks_interior(node, limits))
        return search_from_interior(run, pricing, multipliers, limits, work_limit);
    if (!enumerate_patterns(pricing, limits, &enumeration))
        return search_by_class(run, pricing, limits, work_limit);
    return search_patterns(run, &enumeration, node->settled_profit > 0, work_limit);
}

/* Up to a factor. All exact fills then earn the same. */
static bool profit_is_weight(const struct problem *problem) {
    int32_t last = problem->item_count - 1;
    return (wide)problem->profit[0] * problem->weight[last] ==
           (wide)problem->profit[last] * problem->weight[0];
}

/* False proves the node closed. */
static bool limit_by_weight(struct budget *budget, struct node *node,
                            struct enumeration_limits *limits) {
    limits->most_waste = reduce_most_waste(budget, &node->residual, limits->target);
    limits->most_waste = min64(limits->most_waste, cardinality_fix(budget, &node->residual));
    if (limits->most_waste == 0 && profit_is_weight(node->residual.problem) && !limits->settled) {
        limits->settled = true;
        limits->ceiling = limits->target;
    }
    return limits->most_waste >= 0;
}

static bool limit_by_rules(const struct node *node, struct enumeration_limits *limits) {
    int64_t least = residual_least_worth(&node->residual);
    limits->target = max64(limits->target, least);
    limits->ceiling = fine_floor(node->master.bound);
    limits->settled = least == limits->ceiling;
    return limits->target <= limits->ceiling;
}

static enum node_status cover(struct run *run, struct node *node, int64_t target,
                              int64_t work_limit) {
    struct budget *budget = run->budget;
    INVARIANT(node->master.residual == &node->residual);
    enum technique outer = budget_enter(budget, TECHNIQUE_ENUMERATION);
    budget_mark mark = budget_take_mark(budget);
    struct enumeration_limits limits = {
        .target = max64(node_target(run, target), node->settled_profit),
        .ceiling = node->settled_profit > 0 ? node->settled_profit : INT64_MAX,
        .settled = node->settled_profit > 0,
        .most_patterns =
            (int32_t)min64(work_limit / tuning.cover_work_per_pattern + 1, tuning.cover_patterns)};
    bool open = run->problem->rules ? limit_by_rules(node, &limits)
                                    : limit_by_weight(budget, node, &limits);
    bool proven = !open || enumerate_and_cover(run, node, limits, work_limit);
    budget_release(budget, mark);
    budget_leave(budget, outer);
    enum node_status status = node_status_of(run, proven || node_cut_off(run, node, target));
    known_expect(&node->residual, node->known, node_target(run, target), status != NODE_CLOSED,
                 "exact cover");
    return status;
}

enum node_status node_cover_at(struct run *run, const struct node *node, const double *multipliers,
                               int64_t target, int64_t work_limit) {
    if (!residual_links_settled(&node->residual)) return node_status_of(run, false);
    budget_mark mark = budget_take_mark(run->budget);
    struct node copy = *node;
    enum node_status status = NODE_STOPPED;
    if (master_open_near(&copy.residual, &node->master, multipliers, &copy.master)) {
        copy.master.bound = node->master.bound;
        status = cover(run, &copy, target, work_limit);
    }
    budget_release(run->budget, mark);
    return status;
}

enum node_status node_cover(struct run *run, struct node *node, int64_t target,
                            int64_t work_limit) {
    return run->problem->rules ? node_cover_at(run, node, node->master.center, target, work_limit)
                               : cover(run, node, target, work_limit);
}
