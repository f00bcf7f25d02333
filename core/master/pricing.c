#include "master/pricing.h"

#include "knapsack/closure.h"
#include "knapsack/rounded_table.h"

#include <math.h>

#define MOST_SCALED (INT64_C(1) << 61)
#define NARROW_VALUES 0x1p30 /* below this, tables have twice the lanes */

/* Coarse multipliers are quicker, as long as their rounding stays well inside the tolerance. */
static void choose_scales(struct pricing *pricing, double tolerance) {
    const struct residual *residual = pricing->residual;
    const struct problem *problem = residual->problem;
    int64_t copies = 1, total = 1, largest = 1;
    double weight = 1;
    wide priced = 1; /* the most that the multipliers add up to, but for penalties */
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (residual->most[item] == 0) continue;
        copies += residual->most[item];
        total += residual->most[item] * problem->profit[item];
        priced += (wide)residual->most[item] * problem->profit[residual_leader(residual, item)];
        weight += (double)residual->most[item] * (double)problem->weight[item];
        largest = max64(largest, problem->profit[item]);
    }
    pricing->penalty = min64(tuning.penalty_per_profit * largest,
                             max64(0, MOST_SCALED - (int64_t)priced) / copies);
    pricing->shift = residual->counted ? pricing->penalty : 0;
    int64_t limit = min64(FINE_UNIT, MOST_SCALED / ((int64_t)priced + copies * pricing->penalty));
    for (pricing->finest_scale = 1; pricing->finest_scale * 10 <= limit;)
        pricing->finest_scale *= 10;

    double room = (double)residual_largest_room(residual);
    double pattern = (double)largest + (double)total * fmin(1, room / weight);
    double wanted =
        fmax(NARROW_VALUES / 10 / pattern, 10 * (double)copies / tolerance / (double)total);
    for (pricing->scale = 1;
         pricing->scale < pricing->finest_scale && (double)pricing->scale < wanted;)
        pricing->scale *= 10;
}

static void choose_scales_by_rules(struct pricing *pricing) {
    const struct problem *problem = pricing->residual->problem;
    pricing->penalty = problem->rules->penalty;
    pricing->scale = pricing->finest_scale = problem->multiplier_scale;
    double wanted =
        tuning.rule_precision * problem->knapsack_count / (double)problem->rules->largest;
    while (pricing->scale > 1 && (double)pricing->scale > 10 * wanted) pricing->scale /= 10;
}

void pricing_survey(struct pricing *pricing) {
    const struct rules *rules = pricing->residual->problem->rules;
    const struct residual *residual = pricing->residual;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        pricing->supply[item] = 0;
        pricing->ceiling[item] = 0;
        if (residual->most[item] == 0) continue;
        int32_t row = residual_leader(residual, item);
        bool called_for = residual->least[item] > 0 || (rules && rules_linked(rules, item));
        int64_t ceiling = max64(0, residual->problem->profit[item]) + pricing->shift +
                          (called_for ? pricing->penalty : 0);
        pricing->supply[row] += residual->most[item];
        pricing->ceiling[row] = max64(pricing->ceiling[row], ceiling);
    }
}

bool pricing_open(struct budget *budget, const struct residual *residual, bool combined,
                  double tolerance, struct pricing *pricing) {
    int64_t items = residual->problem->item_count;
    *pricing = (struct pricing){
        .budget = budget,
        .residual = residual,
        .combined = combined,
        .effort = {tolerance / 2, tuning.pricing_work * (residual->group_count + 1 + items / 100)},
        .supply = BUDGET_RAW(budget, int32_t, items),
        .ceiling = BUDGET_RAW(budget, int64_t, items),
        .multipliers = BUDGET_RAW(budget, int64_t, items),
        .selection = BUDGET_RAW(budget, int32_t, items),
        .patterns = BUDGET_RAW(budget, struct knapsack_answer, residual->problem->knapsack_count),
        .reduced_profits = BUDGET_RAW(budget, int64_t, items),
        .optional = BUDGET_RAW(budget, int32_t, items)};
    if (residual->problem->rules) {
        choose_scales_by_rules(pricing);
        pricing->effort = (struct knapsack_effort){.work_limit = tuning.rule_pricing_work};
        if (!filler_open(budget, residual->problem, &pricing->filler)) return false;
    } else {
        choose_scales(pricing, tolerance);
    }
    if (!pricing->supply || !pricing->ceiling) return false;
    pricing_survey(pricing);
    return pricing->multipliers && pricing->selection && pricing->patterns &&
           pricing->reduced_profits && pricing->optional;
}

static void count_answer(struct pricing *pricing, const struct knapsack_answer *answer,
                         int64_t times) {
    pricing->upper += (wide)answer->upper * times;
    if ((double)(answer->upper - answer->value) > pricing->effort.tolerance * (double)answer->upper)
        pricing->exact = false;
}

static int64_t on_grid(const struct pricing *pricing, double multiplier, int64_t ceiling) {
    double scaled = multiplier * (double)pricing->scale + 0.5;
    int64_t top = ceiling * pricing->scale;
    return scaled >= (double)top ? top : scaled > 0 ? min64((int64_t)scaled, top) : 0;
}

/* Rounds the multipliers, and selects what is obligatory. Returns the room that this leaves. */
static int64_t select_obligations(struct pricing *pricing, const double *multipliers) {
    const struct residual *residual = pricing->residual;
    const struct problem *problem = residual->problem;
    int64_t room = residual->total_room;
    pricing->count_multiplier = 0;
    if (residual_limits_copies(residual)) {
        pricing->count_multiplier =
            on_grid(pricing, multipliers[problem->item_count], 2 * pricing->penalty);
        pricing->upper = (wide)(pricing->count_multiplier - pricing->shift * pricing->scale) *
                         residual->copies_left;
    }
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t row = residual_leader(residual, item);
        int64_t multiplier = on_grid(pricing, multipliers[row], pricing->ceiling[row]);
        int32_t least = residual->least[item];
        pricing->multipliers[item] = max64(0, multiplier - pricing->count_multiplier);
        pricing->reduced_profits[item] =
            residual->most[item]
                ? (problem->profit[item] + pricing->shift) * pricing->scale - multiplier
                : 0;
        pricing->selection[item] = least;
        pricing->optional[item] = residual->most[item] - least;
        pricing->upper += (wide)least * pricing->reduced_profits[item];
        if (!problem->rules) room -= least * problem->weight[item];
        if (least > residual->most[item]) return -1;
    }
    return room;
}

static bool select_options(struct pricing *pricing, int64_t room) {
    const struct problem *problem = pricing->residual->problem;
    if (problem->rules && problem->rules->needs.first[problem->item_count] > 0) {
        int64_t upper = 0;
        bool selected = closure_select(pricing->budget, problem, pricing->reduced_profits,
                                       pricing->optional, pricing->selection, &upper);
        pricing->upper += upper;
        return selected;
    }
    if (!pricing->combined) {
        for (int32_t item = 0; item < problem->item_count; item++) {
            if (pricing->reduced_profits[item] < 0) continue;
            pricing->selection[item] += pricing->optional[item];
            pricing->upper += (wide)pricing->optional[item] * pricing->reduced_profits[item];
        }
        return true;
    }
    struct knapsack_items items = {problem->item_count, pricing->reduced_profits, problem->weight,
                                   pricing->optional};
    struct knapsack_answer answer;
    if (!knapsack_solve(pricing->budget, &items, room, pricing->effort, &answer)) return false;
    for (int32_t at = 0; at < answer.pick_count; at++)
        pricing->selection[answer.picks[at].item] += answer.picks[at].copies;
    count_answer(pricing, &answer, 1);
    return true;
}

static bool fill_by_weight(struct pricing *pricing) {
    const struct residual *residual = pricing->residual;
    struct knapsack_items items = {residual->problem->item_count, pricing->multipliers,
                                   residual->problem->weight, pricing->supply};
    if (!knapsack_solve_each(pricing->budget, &items, residual->group_room, residual->group_count,
                             pricing->effort, pricing->patterns))
        return false;
    struct knapsack_effort for_table = pricing->effort;
    for_table.work_limit = max64(for_table.work_limit, pricing->table_work);
    rounded_table_tighten(pricing->budget, &items, residual->group_room, residual->group_count,
                          for_table, pricing->patterns);
    return true;
}

/* A knapsack that does not cover its cost stays empty. */
static bool fill_by_rules(struct pricing *pricing) {
    const struct residual *residual = pricing->residual;
    struct wares wares = {.count = residual->problem->item_count,
                          .value = pricing->multipliers,
                          .copies = pricing->supply,
                          .scale = pricing->scale};
    for (int32_t group = 0; group < residual->group_count; group++) {
        int32_t knapsack = residual_group_knapsack(residual, group);
        struct knapsack_answer *pattern = &pricing->patterns[group];
        wares.bars = residual_bars(residual, knapsack);
        if (budget_stopped(pricing->budget) ||
            !filler_solve(&pricing->filler, &residual->filling, knapsack, &wares, pricing->effort,
                          pattern))
            return false;
        int64_t cost = filling_entry_cost(&residual->filling, knapsack) * pricing->scale;
        if (pattern->value < cost) pattern->pick_count = 0;
        pattern->value = max64(0, pattern->value - cost);
        pattern->upper = max64(0, pattern->upper - cost);
    }
    return true;
}

static bool evaluate(struct pricing *pricing, const double *multipliers) {
    const struct residual *residual = pricing->residual;
    const struct problem *problem = residual->problem;
    pricing->upper = 0;
    pricing->exact = true;
    pricing->bound = INFEASIBLE_BOUND;
    budget_spend(pricing->budget, 10 * (int64_t)problem->item_count);
    pricing_survey(pricing);
    int64_t room = select_obligations(pricing, multipliers);
    if (room < 0) return true;

    if (!select_options(pricing, room) ||
        !(problem->rules ? fill_by_rules : fill_by_weight)(pricing))
        return false;
    for (int32_t group = 0; group < residual->group_count; group++)
        count_answer(pricing, &pricing->patterns[group], residual_group_size(residual, group));

    wide total = pricing->upper + (wide)residual->earned * pricing->scale;
    if (pricing->upper / pricing->scale > INT64_MAX)
        pricing->bound = USELESS_BOUND;
    else if ((problem->rules ? total : pricing->upper) >= 0)
        pricing->bound = fine_above(total, pricing->scale);
    return true;
}

bool pricing_evaluate(struct pricing *pricing, const double *multipliers) {
    enum technique outer = budget_enter(pricing->budget, TECHNIQUE_PRICING);
    bool evaluated = evaluate(pricing, multipliers);
    budget_leave(pricing->budget, outer);
    COUNT(pricing->budget, pricings, 1);
    COUNT(pricing->budget, inexact_pricings, !pricing->exact);
    return evaluated;
}

bool pricing_sharpen(struct pricing *pricing) {
    if (!pricing->exact && pricing->effort.work_limit < INT64_MAX / 4 / tuning.pricing_sharpening) {
        pricing->effort.work_limit *= tuning.pricing_sharpening;
        return true;
    }
    if (pricing->scale == pricing->finest_scale && pricing->effort.tolerance == 0) return false;
    pricing->scale = pricing->finest_scale;
    pricing->effort.tolerance = pricing->effort.tolerance > 1e-12
                                    ? pricing->effort.tolerance / tuning.pricing_sharpening
                                    : 0;
    return true;
}

void pricing_limit_scale(struct pricing *pricing, int64_t scale) {
    pricing->finest_scale = min64(pricing->finest_scale, scale);
    pricing->scale = min64(pricing->scale, scale);
}
