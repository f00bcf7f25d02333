/* Each level fixes a share of the open knapsacks. If that lowers the bound, fewer and other
 * patterns are tried, and the dive goes on from the best. The last knapsacks are left to the cover
 * search. */
#include "search/dive.h"

#include "packing/rounding.h"
#include "search/node_cover.h"
#include "support/random.h"

enum { TRIES = 3, MOST_DEPTH = 200 };

struct dive {
    struct run *run;
    int64_t aim;
    uint64_t random;
};

static bool goes_on(const struct dive *dive) {
    return run_goes_on(dive->run) && dive->run->lower_bound < dive->aim;
}

/* Some optimal packing is near the LP's solution, so large levels need only a margin left open. */
static bool fix_some(struct dive *dive, const struct node *node, int32_t count,
                     struct residual *residual) {
    int32_t margin = 1 + random_below(&dive->random, tuning.dive_margin);
    if (residual_open_knapsacks(residual) >
            2 * tuning.dive_margin * master_row_count(&node->master) &&
        rounding_fix_bulk(&node->master, margin, &dive->random, residual) > 0)
        return true;
    return rounding_fix(&node->master, count, tuning.dive_noise, &dive->random, residual) > 0;
}

/* False if the child cannot beat the run's packing. */
static bool fix_patterns(struct dive *dive, const struct node *node, int32_t count,
                         struct node *child) {
    if (!node_open(dive->run, node, child) || !fix_some(dive, node, count, &child->residual))
        return false;
    child->known = NULL; /* a dive proves nothing */
    run_offer_packing(dive->run, child->residual.packing);
    residual_regroup(&child->residual);
    return node_bound(dive->run, child, &node->master, false, 0) == NODE_OPEN;
}

static struct node *best_child(struct dive *dive, const struct node *node, struct node *children) {
    struct node *best = NULL;
    int32_t count = residual_open_knapsacks(&node->residual) / tuning.dive_knapsacks_per_fixed + 1;
    fine unharmed = node->master.bound - fine_of(node_grain(dive->run)) / 2;
    for (struct node *child = children; child < children + TRIES && goes_on(dive); child++) {
        if (fix_patterns(dive, node, count, child) &&
            (!best || child->master.bound > best->master.bound))
            best = child;
        if (best && (best->master.bound >= unharmed || best->master.bound >= fine_of(dive->aim)))
            break;
        count = count / 2 + 1;
    }
    return best;
}

static void descend(struct dive *dive, const struct node *node, int depth) {
    struct run *run = dive->run;
    budget_mark mark = budget_take_mark(run->budget);
    struct node children[TRIES], *child = best_child(dive, node, children);
    if (child && goes_on(dive) && depth < MOST_DEPTH &&
        ((child->settled_profit == 0 &&
          residual_open_knapsacks(&child->residual) > tuning.dive_covered_knapsacks) ||
         node_cover(run, child, 0, tuning.quick_cover_work) == NODE_OPEN))
        descend(dive, child, depth + 1);
    budget_release(run->budget, mark);
}

void dive_from(struct run *run, const struct node *node, int64_t aim, int64_t work_limit) {
    struct budget *budget = run->budget;
    struct dive dive = {run, aim, (uint64_t)budget->work << 20};
    int64_t deadline = budget->work + work_limit;
    enum technique outer = budget_enter(budget, TECHNIQUE_DIVE);
    while (tuning.use_dives && goes_on(&dive) && !node_cut_off(run, node, 0) &&
           budget->work < deadline && !budget_spend(budget, 10000))
        descend(&dive, node, 0);
    budget_leave(budget, outer);
}
