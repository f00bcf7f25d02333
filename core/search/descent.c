/* A step is a race. The tree wins where the choice of items decides; one exact cover of the whole,
 * or local search, wins where the items are interchangeable. The tree runs without a break in its
 * memory, and hands the other two a turn whenever its own work has doubled. */
#include "search/descent.h"

#include "packing/select.h"

enum { FIRST_TURN = 4000000, FIRST_WORK_PER_LEAF = 20000000, CHEAP_STEP = 3000000 };

struct race {
    struct run *run;
    struct descent *descent;
    struct node *root;
    int64_t target, turn, next_turn, deadline;
    int64_t lower_bound; /* at the start */
    bool covered;
};

bool descent_start(struct run *run, struct descent *descent) {
    descent->ceiling = min64(run->upper_bound, fine_floor(descent->root.master.bound));
    descent->step = 1;
    descent->last_work = 0;
    descent->work_per_leaf = FIRST_WORK_PER_LEAF;
    descent->cover_won = false;
    return history_open(run->budget, run->problem, &descent->history);
}

static void search_locally(const struct race *race) {
    struct run *run = race->run;
    const struct scope *scope = &race->root->scope;
    budget_mark mark = budget_take_mark(run->budget);
    struct choice choice;
    if (choice_with_fillers(run->budget, scope, node_target(run, race->target), &choice) ||
        (choice_with_margin(run->budget, scope, 0, &choice) &&
         choice.profit <= race->descent->ceiling))
        select_pack(run, scope, &choice, 0, (int64_t)2 * race->turn);
    budget_release(run->budget, mark);
}

static bool take_turn(void *context) {
    struct race *race = context;
    struct run *run = race->run;
    if (run->budget->work > race->deadline && run->lower_bound < race->target) return true;
    if (run->budget->work < race->next_turn) return false;
    race->covered = node_cover(run, race->root, race->target, race->turn, true);
    if (!race->covered) search_locally(race);
    race->next_turn =
        run->budget->work + race->turn * (race->descent->cover_won ? 1 : (int64_t)6) / 2;
    race->turn *= 3;
    return race->covered;
}

static bool close_root(struct race *race) {
    struct run *run = race->run;
    struct descent *descent = race->descent;
    if (!scope_clone(run->budget, &descent->root.scope, &race->root->scope) ||
        !node_bound(run, race->root, &descent->root.master, true, race->target))
        return true;
    struct tree_plan plan = {race->target, descent->work_per_leaf, &descent->history, take_turn,
                             race};
    bool closed = !take_turn(race) && tree_search(run, race->root, plan);
    descent->cover_won = race->covered;
    return closed || race->covered;
}

void descent_step(struct run *run, struct descent *descent, int64_t floor) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int64_t started = budget->work, step = descent->step;
    if (descent->ceiling - run->lower_bound <= step + step / 2)
        step = descent->ceiling - run->lower_bound;
    struct node root;
    struct race race = {run,
                        descent,
                        &root,
                        max64(floor, descent->ceiling - step) + 1,
                        descent->cover_won ? max64(FIRST_TURN, 8 * descent->last_work)
                                           : max64(FIRST_TURN, descent->last_work / 4),
                        .deadline = INT64_MAX};
    if (race.target < descent->ceiling && descent->step > 1)
        race.deadline = started + (int64_t)15 * max64(descent->last_work, 10 * CHEAP_STEP);
    bool closed = close_root(&race) && !budget_stopped(budget);
    int64_t work = budget->work - started;
    if (closed) {
        descent->ceiling = race.target - 1;
        if (work < CHEAP_STEP || work < (int64_t)2 * descent->last_work)
            descent->step += (descent->step + 1) / 2;
        else if (work > 6 * descent->last_work)
            descent->step -= descent->step / 3;
        descent->last_work = work;
    } else if (budget->work > race.deadline) {
        descent->step = (descent->step + 2) / 3;
    } else {
        descent->work_per_leaf = min64(4 * descent->work_per_leaf, INT64_MAX / 1024);
        descent->last_work = work;
    }
    budget_release(budget, mark);
}
