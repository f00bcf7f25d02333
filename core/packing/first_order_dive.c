#include "packing/first_order_dive.h"

#include "master/first_order.h"
#include "master/warm_start.h"
#include "packing/greedy.h"
#include "packing/rounding.h"

#include <math.h>
#include <string.h>

struct dive {
    struct run *run;
    struct residual residual;
    struct master master;
    int64_t *rooms; /* of the groups, before knapsacks were closed */
    uint64_t random;
};

static bool open_dive(struct run *run, struct dive *dive) {
    dive->run = run;
    dive->random = (uint64_t)run->budget->work << 20;
    dive->rooms = BUDGET_RAW(run->budget, int64_t, run->problem->knapsack_count);
    return dive->rooms && master_open(run->budget, &dive->residual, false, 1, &dive->master);
}

static void play_rounds(struct master *master, int rounds) {
    budget_mark mark = budget_take_mark(master->budget);
    struct heuristic_pricing heuristic;
    if (heuristic_pricing_open(master, &heuristic))
        while (rounds-- > 0 && !budget_stopped(master->budget)) first_order_round(&heuristic);
    budget_release(master->budget, mark);
}

/* Drops the columns that the residual no longer allows, and cuts back the levels of the others. */
static void narrow_columns(struct master *master) {
    struct columns *columns = &master->columns;
    for (struct column *column = columns->at; column < columns->at + columns->count; column++) {
        const struct pick *picks = columns_picks(columns, column);
        double most =
            residual_group_for(master->residual, column->weight) < master->residual->group_count
                ? column->level + 1
                : 0;
        for (int32_t at = 0; at < column->pick_count; at++)
            most = fmin(most, (double)master->pricing.supply[picks[at].item] / picks[at].copies);
        column->level = fmin(column->level, most);
        if (most < 1) column->idle = INT32_MAX;
    }
    columns_purge(columns, INT32_MAX - 1);
}

/* False if there was nothing to fix. */
static bool fix_patterns(struct dive *dive) {
    struct master *master = &dive->master;
    struct residual *residual = &dive->residual;
    int32_t count = residual_open_knapsacks(residual) / tuning.quick_dive_knapsacks_per_fixed + 1;
    memcpy(dive->rooms, residual->group_room, (size_t)residual->group_count * sizeof *dive->rooms);
    if (rounding_fix(master, count, tuning.quick_dive_noise, &dive->random, residual) == 0)
        return false;
    residual_regroup(residual);
    pricing_survey(&master->pricing);
    for (int32_t group = 0, before = 0; group < residual->group_count; group++) {
        while (dive->rooms[before] < residual->group_room[group]) before++;
        master->group_dual[group] = master->group_dual[before];
    }
    memset(master->first_order.spare, 0, 2 * (size_t)residual->group_count * sizeof(double));
    narrow_columns(master);
    return residual->group_count > 0;
}

/* Closed knapsacks get their room back at the end, for whatever still fits. */
static void descend(struct dive *dive) {
    struct residual *residual = &dive->residual;
    while (!budget_stopped(dive->run->budget) && fix_patterns(dive))
        play_rounds(&dive->master, tuning.quick_dive_rounds);
    residual_reopen(residual);
    greedy_finish(dive->run, residual);
}

void first_order_dive(struct run *run, const struct master *start) {
    enum technique outer = budget_enter(run->budget, TECHNIQUE_DIVE);
    budget_mark mark = budget_take_mark(run->budget);
    struct dive dive;
    if (tuning.use_dives && residual_clone(run->budget, start->residual, &dive.residual) &&
        open_dive(run, &dive)) {
        master_add_patterns(&dive.master, start);
        memcpy(dive.master.center, start->duals, (size_t)run->problem->item_count * sizeof(double));
        first_order_start(&dive.master);
        first_order_resume(&dive.master, start);
        descend(&dive);
    }
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

void first_order_dive_afresh(struct run *run, const double *multipliers) {
    budget_mark mark = budget_take_mark(run->budget);
    struct dive dive;
    if (residual_open(run->budget, run->problem, &dive.residual) && dive.residual.group_count > 0 &&
        open_dive(run, &dive)) {
        master_add_packing(&dive.master, run->incumbent);
        memcpy(dive.master.center, multipliers, (size_t)run->problem->item_count * sizeof(double));
        first_order_start(&dive.master);
        dive.master.first_order.penalty = tuning.quick_dive_penalty;
        play_rounds(&dive.master, tuning.quick_dive_first_rounds);
        descend(&dive);
    }
    budget_release(run->budget, mark);
}
