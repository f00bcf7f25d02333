/* A step is a race. The tree wins where the choice of items decides; one exact cover of the whole,
 * or local search, wins where the items are interchangeable. The tree keeps its place, and hands
 * the other two ever longer turns. */
#include "search/descent.h"

#include "packing/select.h"
#include "search/dive.h"

enum {
    FIRST_TURN = 4000000,
    TURN_GROWTH = 3,
    TREE_PER_TURN = 10,
    TREE_PER_TURN_AFTER_COVER = 4,
    FIRST_WORK_PER_LEAF = 8000000,
    CHEAP_STEP = 3000000,
    OVERRUN = 15, /* a long step that costs this many times the last is given up for a shorter */
    FIRST_DIVE = 20000000,
    WORK_PER_DIVING = 7
};

struct race {
    struct descent *descent;
    struct node root;
    int64_t target, turn, next_turn, deadline;
    bool covered;
};

bool descent_start(struct shared *shared, const struct node *root, struct descent *descent) {
    struct run *run = shared->run;
    *descent = (struct descent){.shared = shared,
                                .root = root,
                                .ceiling = min64(run->upper_bound, fine_floor(root->master.bound)),
                                .step = node_grain(run),
                                .work_per_leaf = FIRST_WORK_PER_LEAF};
    return history_open(run->budget, run->problem, &descent->history);
}

/* The descent itself finds hardly any packing but the best, and time may run out before that. */
static void dive_now_and_then(const struct descent *descent) {
    struct shared *shared = descent->shared;
    int64_t work = shared->run->budget->work;
    if (work < FIRST_DIVE + 2 * shared->dived_at) return;
    dive_from(shared->run, descent->root, descent->ceiling, work / WORK_PER_DIVING);
    shared->dived_at = work;
}

static bool take_turn(void *context) {
    struct race *race = context;
    const struct descent *descent = race->descent;
    struct run *run = descent->shared->run;
    if (run->budget->work > race->deadline && run->lower_bound < race->target) return true;
    dive_now_and_then(descent);
    if (run->budget->work < race->next_turn) return false;
    race->covered = node_cover(run, &race->root, race->target, race->turn);
    if (race->covered) return true;
    select_best(run, &race->root.scope, node_target(run, race->target), descent->ceiling,
                race->turn);
    race->next_turn = run->budget->work +
                      race->turn * (descent->cover_won ? TREE_PER_TURN_AFTER_COVER : TREE_PER_TURN);
    race->turn *= TURN_GROWTH;
    return false;
}

static bool close_root(struct race *race) {
    struct descent *descent = race->descent;
    struct run *run = descent->shared->run;
    if (!scope_clone(run->budget, &descent->root->scope, &race->root.scope) ||
        !node_bound(run, &race->root, &descent->root->master, true, race->target))
        return true;
    struct tree_plan plan = {.target = race->target,
                             .work_per_leaf = descent->work_per_leaf,
                             .history = &descent->history,
                             .refuted = &descent->shared->refuted,
                             .interrupt = take_turn,
                             .context = race};
    bool closed = !take_turn(race) && tree_search(run, &race->root, plan);
    descent->cover_won = race->covered;
    return closed || race->covered;
}

static void resize_step(struct descent *descent, int64_t work) {
    if (work < CHEAP_STEP || work < 2 * descent->last_work)
        descent->step += (descent->step + 1) / 2;
    else if (work > 6 * descent->last_work)
        descent->step -= descent->step / 3;
}

void descent_step(struct descent *descent) {
    const struct run *run = descent->shared->run;
    struct budget *budget = run->budget;
    int64_t started = budget->work, step = descent->step, gap = descent->ceiling - run->lower_bound;
    if (gap <= step + step / 2) step = gap;
    struct race race = {.descent = descent,
                        .target = descent->ceiling - step + 1,
                        .turn =
                            max64(FIRST_TURN, descent->last_work / (descent->cover_won ? 1 : 4)),
                        .deadline = INT64_MAX};
    if (min64(step, descent->step) > node_grain(run))
        race.deadline = started + OVERRUN * max64(descent->last_work, 10 * CHEAP_STEP);
    budget_mark mark = budget_take_mark(budget);
    bool closed = close_root(&race) && !budget_stopped(budget);
    budget_release(budget, mark);

    int64_t work = budget->work - started;
    if (closed) {
        descent->ceiling = race.target - 1;
        resize_step(descent, work);
        descent->last_work = work;
    } else if (budget->work > race.deadline) {
        descent->step = max64(node_grain(run), (descent->step + 2) / 3);
    } else {
        descent->work_per_leaf = min64(4 * descent->work_per_leaf, INT64_MAX / 1024);
        descent->last_work = work;
    }
}
