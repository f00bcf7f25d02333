/* A knapsack that holds the item is worth at most the item, plus the best of all items in the
 * weight that it leaves. That comes from a table by weight alone, rounded down to few cells. */
#include "search/placement_fixing.h"

#include <string.h>

enum { CELLS = 1024 };

struct fixing {
    const struct pricing *pricing;
    struct residual *residual;
    int64_t slack; /* of the bound over the target, scaled */
    int64_t table[CELLS + 1], cell, top;
};

/* False if the item is no candidate. */
static bool appraise(const struct fixing *fixing, int32_t item, int32_t knapsack, int64_t *value,
                     int64_t *weight) {
    struct terms terms;
    if (fixing->residual->most[item] == 0 ||
        !residual_takes(fixing->residual, item, knapsack, &terms))
        return false;
    *value = fixing->pricing->multipliers[item] - terms.loss * fixing->pricing->scale;
    *weight = terms.weight;
    return true;
}

static void fill_table(struct fixing *fixing, int32_t knapsack) {
    const struct residual *residual = fixing->residual;
    int64_t room = filling_rooms(&residual->filling, knapsack)[0], *table = fixing->table;
    fixing->cell = room / CELLS + 1;
    int64_t top = fixing->top = room / fixing->cell, weightless = 0;
    memset(table, 0, (size_t)(top + 1) * sizeof *table);
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int64_t value = 0, weight = 0;
        if (!appraise(fixing, item, knapsack, &value, &weight) || value <= 0) continue;
        weight /= fixing->cell;
        if (weight == 0) weightless += value * residual->most[item];
        int64_t copies = weight ? min64(residual->most[item], top / weight) : 0;
        for (int64_t copy = 0; copy < copies; copy++)
            for (int64_t at = top; at >= weight; at--)
                table[at] = max64(table[at], table[at - weight] + value);
        budget_spend(fixing->pricing->budget, 10 + copies * top);
    }
    for (int64_t at = 0; at <= top; at++) table[at] += weightless;
}

static void fix_group(struct fixing *fixing, int32_t group) {
    const struct pricing *pricing = fixing->pricing;
    struct residual *residual = fixing->residual;
    int32_t knapsack = residual_group_knapsack(residual, group);
    int64_t cost = filling_entry_cost(&residual->filling, knapsack) * pricing->scale;
    int64_t counted = pricing->patterns[group].upper;
    fill_table(fixing, knapsack);
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        int64_t value = 0, weight = 0;
        if (!appraise(fixing, item, knapsack, &value, &weight)) {
            residual_bar(residual, item, group);
            continue;
        }
        int64_t forced = value + fixing->table[fixing->top - weight / fixing->cell] - cost;
        int64_t fall = max64(counted - forced, max64(0, -value));
        if (residual->least[item] == 0 && !rules_linked(residual->problem->rules, item))
            fall += max64(0, -pricing->reduced_profits[item]);
        if (fall <= fixing->slack) continue;
        residual_bar(residual, item, group);
        COUNT(pricing->budget, reduced_profit_fixings, 1);
    }
}

/* An item that nothing else depends on must be packed, if leaving out a copy costs too much. */
static void fix_selection(const struct fixing *fixing) {
    struct residual *residual = fixing->residual;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        if (!rules_linked(residual->problem->rules, item) &&
            fixing->pricing->reduced_profits[item] > fixing->slack)
            residual->least[item] = residual->most[item];
}

void placement_fix(struct master *master, struct residual *residual, int64_t target) {
    struct budget *budget = master->budget;
    struct pricing *pricing = &master->pricing;
    enum technique outer = budget_enter(budget, TECHNIQUE_FIXING);
    budget_mark mark = budget_take_mark(budget);
    struct fixing *fixing = BUDGET_RAW(budget, struct fixing, 1);
    if (fixing && pricing_evaluate(pricing, master->center) && pricing->bound >= fine_of(target)) {
        wide slack = pricing_gap(pricing, target);
        fixing->pricing = pricing;
        fixing->residual = residual;
        fixing->slack = slack < INT64_MAX ? (int64_t)slack : INT64_MAX;
        for (int32_t group = 0; group < residual->group_count && !budget_stopped(budget); group++)
            fix_group(fixing, group);
        fix_selection(fixing);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}
