#include "model/run.h"

#include <string.h>

/* For each method, the methods whose exact value is never above its own. */
static const unsigned no_higher_than[METHOD_COUNT] = {
    [MKP_LINEAR] = (1U << METHOD_COUNT) - 1,
    [MKP_SURROGATE] = 1U << MKP_SURROGATE | 1U << MKP_COMBINED,
    [MKP_LAGRANGIAN] = 1U << MKP_LAGRANGIAN | 1U << MKP_COLUMN_GENERATION | 1U << MKP_COMBINED,
    [MKP_COLUMN_GENERATION] = 1U << MKP_COLUMN_GENERATION | 1U << MKP_COMBINED,
    [MKP_COMBINED] = 1U << MKP_COMBINED};

bool run_start(struct run *run, struct budget *budget, const struct problem *problem,
               struct settings settings) {
    *run = (struct run){.budget = budget,
                        .problem = problem,
                        .settings = settings,
                        .upper_bound = problem->total_profit,
                        .incumbent = BUDGET_RAW(budget, int32_t, problem->copy_count),
                        .multipliers = BUDGET_NEW(budget, int64_t, problem->item_count),
                        .multipliers_value = fine_of(problem->total_profit),
                        .room = BUDGET_RAW(budget, int64_t, problem->knapsack_count)};
    if (!run->incumbent || !run->multipliers || !run->room) return false;
    if (problem->rules && !filling_open(budget, problem, &run->filling)) return false;
    for (int32_t copy = 0; copy < problem->copy_count; copy++) run->incumbent[copy] = UNPACKED;
    for (int method = 0; method < METHOD_COUNT; method++)
        run->bounds[method].value = fine_of(problem->total_profit);
    return true;
}

bool run_start_part(const struct run *whole, const struct problem *problem, struct run *part) {
    bool started = run_start(part, whole->budget, problem,
                             (struct settings){.tolerance = whole->settings.tolerance});
    part->is_part = true;
    return started;
}

void run_prove_at_most(struct run *run, mkp_method method, fine value) {
    if (value >= run->bounds[method].value) return;
    INVARIANT(value >= run->bounds[method].at_least);
    for (int lower = 0; lower < METHOD_COUNT; lower++)
        if (no_higher_than[method] >> lower & 1 && value < run->bounds[lower].value)
            run->bounds[lower].value = value;
    run_prove_optimum_at_most(run, fine_floor(value));
    run->revision++;
}

void run_prove_at_least(struct run *run, mkp_method method, fine value) {
    if (value <= run->bounds[method].at_least) return;
    INVARIANT(value <= run->bounds[method].value);
    for (int higher = 0; higher < METHOD_COUNT; higher++)
        if (no_higher_than[higher] >> method & 1 && value > run->bounds[higher].at_least)
            run->bounds[higher].at_least = value;
    run->revision++;
}

void run_prove_optimum_at_most(struct run *run, int64_t profit) {
    if (profit >= run->upper_bound) return;
    if (profit < run->known_profit) invariant_broken("the known optimum is kept", "upper bound");
    INVARIANT(profit >= run->lower_bound);
    struct statistics *statistics = &run->budget->statistics;
    if (!run->is_part) statistics->of[statistics->bounded_last = statistics->current].bounds++;
    run->upper_bound = profit;
    run->revision++;
}

/* The packing's profit, or -1 if it is infeasible. */
static int64_t checked_profit(const struct problem *problem, const int32_t *packing,
                              int64_t *room) {
    problem_capacities(problem, room);
    int64_t profit = 0;
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++) {
            int32_t knapsack = packing[copy];
            if (knapsack == UNPACKED) continue;
            if (knapsack < 0 || knapsack >= problem->knapsack_count ||
                room[knapsack] < problem->weight[item])
                return -1;
            room[knapsack] -= problem->weight[item];
            profit += problem->profit[item];
        }
    return profit;
}

static int64_t checked_worth(struct run *run, const int32_t *packing) {
    const struct rules *rules = run->problem->rules;
    if (!rules) return checked_profit(run->problem, packing, run->room);
    int64_t worth = filling_appraise(&run->filling, packing);
    bool doubtful = worth > run->lower_bound && rules->really_fits;
    return doubtful && !rules->really_fits(rules->context, packing) ? -1 : worth;
}

bool run_know_optimum(struct run *run, const int32_t *packing) {
    run->known = packing;
    run->known_profit = checked_worth(run, packing);
    return run->known_profit >= 0;
}

bool run_offer_packing(struct run *run, const int32_t *packing) {
    int64_t profit = checked_worth(run, packing);
    INVARIANT((profit >= 0 || run->problem->rules) && profit <= run->upper_bound);
    if (profit <= run->lower_bound) return false;
    struct statistics *statistics = &run->budget->statistics;
    if (!run->is_part) statistics->of[statistics->packed_last = statistics->current].packings++;
    memmove(run->incumbent, packing, (size_t)run->problem->copy_count * sizeof *packing);
    run->lower_bound = profit;
    run_prove_at_least(run, MKP_COMBINED, fine_of(profit));
    run->revision++;
    return true;
}

void run_offer_multipliers(struct run *run, const int64_t *multipliers, fine value) {
    if (value >= run->multipliers_value) return;
    memmove(run->multipliers, multipliers, (size_t)run->problem->item_count * sizeof *multipliers);
    run->multipliers_value = value;
    run_prove_at_most(run, MKP_COMBINED, value);
    run->revision++;
}

bool run_converged(const struct run *run, mkp_method method) {
    const struct bracket *bracket = &run->bounds[method];
    fine width = bracket->value - bracket->at_least;
    return width <= 1 || (double)width <= run->settings.tolerance * (double)bracket->value;
}

bool run_gap_reached(const struct run *run) {
    int64_t offset = problem_offset(run->problem), gap = run->upper_bound - run->lower_bound;
    if (offset > 0 && run->lower_bound == 0) return gap == 0;
    return (double)gap <= run->settings.gap_limit *
                              (double)max64(run->upper_bound - offset, offset - run->lower_bound);
}
