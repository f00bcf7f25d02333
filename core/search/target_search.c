/* A step is a race. The tree, under Benders' cuts if they suit, wins where the selection of items
 * decides; one exact cover of the whole, or local search, wins where the items are interchangeable.
 * The tree keeps its place, and hands the other two ever longer turns. */
#include "search/target_search.h"

#include "packing/pack_selection.h"
#include "search/benders.h"
#include "search/dive.h"
#include "search/node_cover.h"

struct race {
    struct target_search *search;
    struct node root;
    int64_t target, turn, next_turn, deadline;
    int64_t rarity; /* of turns */
    bool covered;
};

bool target_search_start(struct shared *shared, const struct node *root,
                         struct target_search *search) {
    struct run *run = shared->run;
    *search =
        (struct target_search){.shared = shared,
                               .root = root,
                               .ceiling = min64(run->upper_bound, fine_floor(root->master.bound)),
                               .step = node_grain(run),
                               .work_per_leaf = tuning.leaf_work};
    bool cuts = tuning.use_benders && !run->problem->rules && capacity_cuts_suit(&root->residual);
    return pseudocost_open(run->budget, run->problem, &search->pseudocosts) &&
           (!cuts || capacity_cuts_open(&root->master, &search->cuts));
}

/* The search itself finds hardly any packing but the best, and time may run out before that. */
static void dive_now_and_then(const struct target_search *search) {
    struct shared *shared = search->shared;
    int64_t work = shared->run->budget->work;
    if (work < tuning.first_dive_work + 2 * shared->dived_at) return;
    dive_from(shared->run, search->root, search->ceiling, work / tuning.work_per_diving);
    shared->dived_at = work;
}

static bool take_turn(void *context) {
    struct race *race = context;
    const struct target_search *search = race->search;
    struct run *run = search->shared->run;
    if (race->covered) return true;
    if (run->budget->work > race->deadline && run->lower_bound < race->target) return true;
    if (search->shared->seek_packings)
        search->shared->seek_packings(search->shared->context);
    else
        dive_now_and_then(search);
    if (run->budget->work < race->next_turn) return false;
    race->covered = node_cover(run, &race->root, race->target, race->turn) == NODE_CLOSED;
    if (race->covered) return true;
    if (!search->shared->seek_packings && !problem_is_bulk(run->problem))
        pack_best_selection(run, &race->root.residual, node_target(run, race->target),
                            search->ceiling, race->turn);
    race->next_turn = run->budget->work + race->turn * race->rarity *
                                              (search->cover_won ? tuning.tree_per_turn_after_cover
                                                                 : tuning.tree_per_turn);
    race->turn *= tuning.turn_growth;
    return false;
}

static enum node_status run_race(struct race *race) {
    struct target_search *search = race->search;
    struct run *run = search->shared->run;
    if (!node_open(run, search->root, &race->root)) return NODE_STOPPED;
    enum node_status status =
        node_bound(run, &race->root, &search->root->master, true, race->target);
    if (status != NODE_OPEN) return status;
    struct tree_plan plan = {.target = race->target,
                             .work_per_leaf = search->work_per_leaf,
                             .pseudocosts = &search->pseudocosts,
                             .nogoods = &search->shared->nogoods,
                             .interrupt = take_turn,
                             .context = race};
    if (!take_turn(race))
        status = search->cuts.rows ? benders_search(run, &race->root, &search->cuts, plan)
                                   : tree_search(run, &race->root, plan);
    search->cover_won = race->covered;
    return node_status_of(run, status == NODE_CLOSED || race->covered);
}

static void resize_step(struct target_search *search, int64_t work) {
    if (work < tuning.cheap_step_work || work < 2 * search->last_work)
        search->step += (search->step + 1) / 2;
    else if (work > 6 * search->last_work)
        search->step -= search->step / 3;
}

void target_search_step(struct target_search *search) {
    const struct run *run = search->shared->run;
    struct budget *budget = run->budget;
    int64_t started = budget->work, step = search->step, gap = search->ceiling - run->lower_bound;
    if (gap <= step + step / 2) step = gap;
    struct race race = {
        .search = search,
        .target = search->ceiling - step + 1,
        .turn = max64(tuning.turn_work, search->last_work / (search->cover_won ? 1 : 4)),
        .deadline = INT64_MAX};
    bool wide_gap = node_gap(run, search->root, race.target) > tuning.leaf_gap;
    race.rarity = search->cuts.rows && wide_gap && !search->cover_won ? tuning.turn_rarity : 1;
    race.turn /= race.rarity;
    if (min64(step, search->step) > node_grain(run))
        race.deadline =
            started + tuning.step_overrun * max64(search->last_work, 10 * tuning.cheap_step_work);
    budget_mark mark = budget_take_mark(budget);
    COUNT(budget, targets, 1);
    bool closed = run_race(&race) == NODE_CLOSED;
    budget_release(budget, mark);

    int64_t work = budget->work - started;
    if (closed) {
        search->ceiling = race.target - 1;
        resize_step(search, work);
        search->last_work = work;
    } else if (budget->work > race.deadline) {
        search->step = max64(node_grain(run), (search->step + 2) / 3);
    } else {
        search->work_per_leaf = min64(4 * search->work_per_leaf, INT64_MAX / 1024);
        search->last_work = work;
    }
}
