#include "master/oracle.h"

#include <math.h>

#define MOST_SCALED (INT64_C(1) << 61)
#define NARROW_VALUES 0x1p30 /* below this, tables have twice the lanes */

enum { PENALTY_PER_PROFIT = 4, FIRST_WORK_PER_KNAPSACK = 200000, SHARPENING = 8 };

/* Coarse prices are quicker, as long as their rounding stays well inside the tolerance. */
static void choose_scales(struct oracle *oracle, double tolerance) {
    const struct scope *scope = oracle->scope;
    const struct problem *problem = scope->problem;
    int64_t pieces = 1, total = 1, largest = 1;
    double weight = 1;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (scope->most[item] == 0) continue;
        pieces += scope->most[item];
        total += scope->most[item] * problem->profit[item];
        weight += (double)scope->most[item] * (double)problem->weight[item];
        largest = max64(largest, problem->profit[item]);
    }
    oracle->penalty = min64(PENALTY_PER_PROFIT * largest, max64(0, MOST_SCALED - total) / pieces);
    oracle->bonus = scope->counted ? oracle->penalty : 0;
    int64_t limit = min64(FINE_UNIT, MOST_SCALED / (total + pieces * oracle->penalty));
    for (oracle->finest_scale = 1; oracle->finest_scale * 10 <= limit;) oracle->finest_scale *= 10;

    double room = scope->group_count ? (double)scope->group_room[scope->group_count - 1] : 0;
    double pattern = (double)largest + (double)total * fmin(1, room / weight);
    double wanted =
        fmax(NARROW_VALUES / 10 / pattern, 10 * (double)pieces / tolerance / (double)total);
    for (oracle->scale = 1; oracle->scale < oracle->finest_scale && (double)oracle->scale < wanted;)
        oracle->scale *= 10;
}

bool oracle_open(struct budget *budget, const struct scope *scope, bool pooled, double tolerance,
                 struct oracle *oracle) {
    int64_t items = scope->problem->item_count;
    *oracle = (struct oracle){
        .budget = budget,
        .scope = scope,
        .pooled = pooled,
        .effort = {tolerance / 2, FIRST_WORK_PER_KNAPSACK * (scope->group_count + 1 + items / 100)},
        .prices = BUDGET_RAW(budget, int64_t, items),
        .selection = BUDGET_RAW(budget, int32_t, items),
        .patterns = BUDGET_RAW(budget, struct knapsack_answer, scope->problem->bin_count),
        .margins = BUDGET_RAW(budget, int64_t, items),
        .optional = BUDGET_RAW(budget, int32_t, items)};
    choose_scales(oracle, tolerance);
    return oracle->prices && oracle->selection && oracle->patterns && oracle->margins &&
           oracle->optional;
}

static void count_answer(struct oracle *oracle, const struct knapsack_answer *answer,
                         int64_t times) {
    oracle->upper += (wide)answer->upper * times;
    if ((double)(answer->upper - answer->value) > oracle->effort.tolerance * (double)answer->upper)
        oracle->exact = false;
}

static int64_t on_grid(const struct oracle *oracle, double price, int64_t ceiling) {
    double scaled = price * (double)oracle->scale + 0.5;
    int64_t top = ceiling * oracle->scale;
    return scaled >= (double)top ? top : scaled > 0 ? min64((int64_t)scaled, top) : 0;
}

/* Rounds the prices, and selects what is obligatory. Returns the room that this leaves. */
static int64_t select_obligations(struct oracle *oracle, const double *prices) {
    const struct scope *scope = oracle->scope;
    const struct problem *problem = scope->problem;
    int64_t room = scope->total_room;
    oracle->levy = 0;
    if (scope_limits_pieces(scope)) {
        oracle->levy = on_grid(oracle, prices[problem->item_count], 2 * oracle->penalty);
        oracle->upper = (wide)(oracle->levy - oracle->bonus * oracle->scale) * scope->pieces_left;
    }
    for (int32_t item = 0; item < problem->item_count; item++) {
        int64_t ceiling = oracle_ceiling(oracle, item),
                price = on_grid(oracle, prices[item], ceiling);
        int32_t least = scope->least[item];
        oracle->prices[item] = max64(0, price - oracle->levy);
        oracle->margins[item] =
            ceiling ? (problem->profit[item] + oracle->bonus) * oracle->scale - price : 0;
        oracle->selection[item] = least;
        oracle->optional[item] = scope->most[item] - least;
        oracle->upper += (wide)least * oracle->margins[item];
        room -= least * problem->weight[item];
        if (least > scope->most[item]) return -1;
    }
    return room;
}

static bool select_options(struct oracle *oracle, int64_t room) {
    const struct problem *problem = oracle->scope->problem;
    if (!oracle->pooled) {
        for (int32_t item = 0; item < problem->item_count; item++) {
            if (oracle->margins[item] < 0) continue;
            oracle->selection[item] += oracle->optional[item];
            oracle->upper += (wide)oracle->optional[item] * oracle->margins[item];
        }
        return true;
    }
    struct knapsack_items items = {problem->item_count, oracle->margins, problem->weight,
                                   oracle->optional};
    struct knapsack_answer answer;
    if (!knapsack_solve(oracle->budget, &items, room, oracle->effort, &answer)) return false;
    for (int32_t at = 0; at < answer.pick_count; at++)
        oracle->selection[answer.picks[at].item] += answer.picks[at].copies;
    count_answer(oracle, &answer, 1);
    return true;
}

bool oracle_evaluate(struct oracle *oracle, const double *prices) {
    const struct scope *scope = oracle->scope;
    const struct problem *problem = scope->problem;
    oracle->upper = 0;
    oracle->exact = true;
    oracle->bound = INFEASIBLE_BOUND;
    budget_spend(oracle->budget, 10 * (int64_t)problem->item_count);
    int64_t room = select_obligations(oracle, prices);
    if (room < 0) return true;

    struct knapsack_items items = {problem->item_count, oracle->prices, problem->weight,
                                   scope->most};
    if (!select_options(oracle, room) ||
        !knapsack_solve_each(oracle->budget, &items, scope->group_room, scope->group_count,
                             oracle->effort, oracle->patterns))
        return false;
    for (int32_t group = 0; group < scope->group_count; group++)
        count_answer(oracle, &oracle->patterns[group], scope_group_size(scope, group));

    if (oracle->upper / oracle->scale > INT64_MAX)
        oracle->bound = USELESS_BOUND;
    else if (oracle->upper >= 0)
        oracle->bound = fine_of(scope->earned) + fine_above(oracle->upper, oracle->scale);
    return true;
}

bool oracle_sharpen(struct oracle *oracle) {
    if (!oracle->exact && oracle->effort.work_limit < INT64_MAX / 4 / SHARPENING) {
        oracle->effort.work_limit *= SHARPENING;
        return true;
    }
    if (oracle->scale == oracle->finest_scale && oracle->effort.tolerance == 0) return false;
    oracle->scale = oracle->finest_scale;
    oracle->effort.tolerance =
        oracle->effort.tolerance > 1e-12 ? oracle->effort.tolerance / SHARPENING : 0;
    return true;
}

void oracle_limit_scale(struct oracle *oracle, int64_t scale) {
    oracle->finest_scale = min64(oracle->finest_scale, scale);
    oracle->scale = min64(oracle->scale, scale);
}
