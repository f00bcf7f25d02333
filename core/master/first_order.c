#include "master/first_order.h"

#include "master/augmented_lagrangian.h"
#include "master/primal_bound.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

#define MOST_TABLE_WORK 1e15

bool first_order_suits(const struct master *master) {
    const struct residual *residual = master->residual;
    if (!tuning.use_first_order || residual_limits_copies(residual) || residual->group_count == 0)
        return false;
    int32_t rows = master_row_count(master);
    double cells = (double)rows * (double)residual_largest_room(residual);
    return rows >= tuning.first_order_rows ||
           (rows >= tuning.dear_pricing_rows && !residual->classes &&
            cells > tuning.dear_pricing_cells);
}

/* Then patterns seldom fill their knapsacks, so all are in the weight row, and what holds D back is
 * the search for better fills, which a low penalty helps. */
static bool has_large_weights(const struct residual *residual) {
    return residual->total_room / (residual_open_knapsacks(residual) + 1) >= tuning.large_room;
}

void first_order_start(struct master *master) {
    const struct residual *residual = master->residual;
    const struct columns *columns = &master->columns;
    master->first_order.in_use = true;
    master->first_order.penalty = tuning.first_penalty;
    master->first_order.least_penalty = tuning.least_penalty;
    master->first_order.coupling = master->pricing.combined && has_large_weights(residual)
                                       ? tuning.loose_coupling
                                       : tuning.coupling;
    master->first_order.narrowest = INFINITY;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        master->duals[item] = master->center[item];
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        double *dual = &master->group_dual[residual_group_for(residual, column->weight)];
        if (!column->selection) *dual = fmax(*dual, columns_worth(columns, column, master->duals));
    }
    if (master->pricing.combined && columns_add(&master->columns, NULL, 0, true))
        columns->at[columns->count - 1].level = 1;
    master->based |= master->pricing.combined;
    for (int32_t group = 1; group < residual->group_count; group++)
        master->group_dual[group] = fmax(master->group_dual[group], master->group_dual[group - 1]);
}

void first_order_resume(struct master *master, const struct master *other) {
    INVARIANT(master->residual->group_count == other->residual->group_count);
    if (!other->first_order.in_use) return;
    size_t bytes = (size_t)master->residual->group_count * sizeof(double);
    memcpy(master->group_dual, other->group_dual, bytes);
    memcpy(master->first_order.spare, other->first_order.spare, 2 * bytes);
    master->first_order.penalty = other->first_order.penalty;
    if (master->pricing.combined && !has_large_weights(master->residual))
        master->first_order.least_penalty = tuning.least_combined_penalty;
    master->first_order.noise = other->first_order.noise;
    master->pricing.table_work = other->pricing.table_work / 3;
}

static double negligible_gain(const struct master *master) {
    return tuning.negligible_gain * master->tolerance *
           fmax(0, (double)master->at_least / FINE_UNIT) /
           residual_open_knapsacks(master->residual);
}

static double least_gain(const struct master *master) {
    return fmax(negligible_gain(master), tuning.pricing_threshold * master->first_order.noise);
}

/* The best selections at the duals, and at duals with a little noise, so that several come at once.
 */
static void price_selections(struct master *master, uint64_t *random) {
    const struct residual *residual = master->residual;
    const struct problem *problem = residual->problem;
    struct budget *budget = master->budget;
    double scale = (double)master->pricing.finest_scale, noise = 0;
    for (int nth = 0; nth < tuning.selections_per_round &&
                      !budget_spend(budget, 10 * (int64_t)problem->item_count);
         nth++) {
        budget_mark mark = budget_take_mark(budget);
        int64_t *values = BUDGET_RAW(budget, int64_t, problem->item_count);
        int32_t *copies = BUDGET_NEW(budget, int32_t, problem->item_count);
        for (int32_t item = 0; values && item < problem->item_count; item++) {
            double profit = (double)problem->profit[item], value = profit - master->duals[item];
            if (noise > 0)
                value +=
                    noise * random_fraction(random) * master->usage[item] / problem->copies[item];
            values[item] = (int64_t)(fmax(0, fmin(value, profit)) * scale);
        }
        struct knapsack_items items = {problem->item_count, values, problem->weight,
                                       residual->most};
        struct knapsack_effort effort = {0, tuning.selection_pricing_work *
                                                (int64_t)problem->item_count};
        struct knapsack_answer answer;
        if (values && copies &&
            knapsack_solve(budget, &items, residual->total_room, effort, &answer)) {
            for (int32_t at = 0; at < answer.pick_count; at++)
                copies[answer.picks[at].item] = answer.picks[at].copies;
            master_add_selection(master, copies, 0);
        }
        noise = tuning.selection_noise * master->first_order.noise;
        budget_release(budget, mark);
    }
}

void first_order_round(struct heuristic_pricing *heuristic) {
    struct master *master = heuristic->master;
    columns_purge(&master->columns, tuning.first_order_idle);
    heuristic_pricing_round(heuristic, least_gain(master));
    if (master->pricing.combined) price_selections(master, &heuristic->random);
    augmented_lagrangian_round(master);
    master->solves++;
}

/* Where it is cut short, the next call may take longer. */
static void price_exactly(struct master *master) {
    struct first_order *state = &master->first_order;
    struct pricing *pricing = &master->pricing;
    int64_t before = master->budget->work;
    budget_mark mark = budget_take_mark(master->budget);
    fine bound = master->bound;
    if (master_try(master, master->duals) && master->bound != INFEASIBLE_BOUND)
        for (int32_t group = 0; group < master->residual->group_count; group++) {
            const struct knapsack_answer *pattern = &pricing->patterns[group];
            if ((double)pattern->value / (double)pricing->scale >
                master->group_dual[group] + negligible_gain(master) / 2)
                columns_add(&master->columns, pattern->picks, pattern->pick_count, false);
        }
    budget_release(master->budget, mark);
    state->exact_work += master->budget->work - before;
    state->fruitless = master->bound < bound || master->budget->work - before <
                                                    state->other_work / (master->solves + 1) *
                                                        tuning.dear_pricing_rounds
                           ? 0
                           : state->fruitless + 1;
    state->priced_at = state->other_work;
    state->at_least_then = master->at_least;
    if (!pricing->exact)
        pricing->effort.work_limit = max64(pricing->effort.work_limit, state->other_work / 4);
}

/* True if the mix has all but stopped rising, so that the gap is that of pricing cut short. */
static bool bound_lags(const struct master *master) {
    const struct first_order *state = &master->first_order;
    return !master->pricing.exact && state->other_work - state->priced_at > state->priced_at / 4 &&
           (double)(master->at_least - state->at_least_then) <
               tuning.lagging_rise * (double)(master->bound - master->at_least) &&
           (double)state->exact_work < tuning.lagging_pricing_share * (double)state->other_work;
}

static void price_if_due(struct master *master) {
    const struct first_order *state = &master->first_order;
    struct pricing *pricing = &master->pricing;
    bool lags = bound_lags(master);
    if (lags)
        pricing->table_work = (int64_t)fmin(
            MOST_TABLE_WORK,
            tuning.lagging_growth * (double)max64(pricing->table_work, pricing->effort.work_limit));
    if (lags || (double)state->exact_work * (1 + state->fruitless) <=
                    tuning.exact_pricing_share * (double)state->other_work)
        price_exactly(master);
}

/* True once the gap has not halved for longer than lp_solve should need, which is about the cube of
 * the rows. */
static bool stalled(struct master *master) {
    struct first_order *state = &master->first_order;
    double gap = (double)(master->bound - master->at_least), rows = master_row_count(master);
    if (gap < state->narrowest / 2) {
        state->narrowest = gap;
        state->halved_at = state->other_work;
    }
    return (double)(state->other_work - state->halved_at) >
           (double)(state->halved_at + state->exact_work) + tuning.stall_work +
               (rows < tuning.first_order_rows ? tuning.dear_stall_work_per_cube
                                               : tuning.stall_work_per_cube) *
                   rows * rows * rows;
}

void first_order_iterate(struct master *master, struct master_goal goal, int64_t started) {
    struct first_order *state = &master->first_order;
    struct heuristic_pricing heuristic;
    state->in_use = heuristic_pricing_open(master, &heuristic);
    heuristic.by_triples = state->in_use && tuning.use_pair_table &&
                           heuristic.weight[heuristic.count / 2] >= tuning.large_weight;
    while (state->in_use && master_goes_on(master, goal, started)) {
        price_if_due(master);
        int64_t before = master->budget->work;
        first_order_round(&heuristic);
        primal_bound_update(master);
        state->other_work += master->budget->work - before;
        if (master->iterated) master->iterated(master, master->context);
        state->in_use = !stalled(master);
    }
    if (!state->in_use) master->box = fmin(master->box, tuning.finishing_box);
}
