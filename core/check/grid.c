#include "check/grid.h"

enum { TERM_DIGITS = 29, SUM_DIGITS = 37 };
#define MAX_STEPS ((wide)1 << 123)

wide signed_steps(mkp_number number, int exponent, enum rounding rounding) {
    bool negative = number.digits < 0, away = negative == (rounding == ROUND_DOWN);
    if (negative) number.digits = -number.digits;
    wide steps =
        decimal_steps(number, max32(exponent, number.exponent), away ? ROUND_UP : ROUND_DOWN);
    for (int shift = number.exponent - exponent; shift > 0 && steps > 0; shift--)
        steps = steps < MAX_STEPS / 10 ? steps * 10 : MAX_STEPS;
    return negative ? -steps : steps;
}

wide noted_steps(struct grid *grid, mkp_number number, int exponent, enum rounding rounding) {
    grid->rounded |= number.digits != 0 && number.exponent < exponent;
    return signed_steps(number, exponent, rounding);
}

wide grid_multiplier(struct grid *grid, int32_t item, enum rounding rounding) {
    return noted_steps(grid, grid->multipliers[item], grid->value_exponent, rounding);
}

wide grid_cost(struct grid *grid, int32_t knapsack) {
    if (grid->valueless) return 0;
    return noted_steps(grid, knapsack_rules_of(grid->instance, knapsack)->cost,
                       grid->value_exponent, grid->costs);
}

wide grid_margin(struct grid *grid, int32_t item, mkp_number profit) {
    wide earned =
        grid->valueless ? 0 : noted_steps(grid, profit, grid->value_exponent, grid->gains);
    return earned - grid_multiplier(grid, item, grid->costs);
}

int order_of(mkp_number number) {
    int order = number.exponent;
    for (; number.digits != 0; number.digits /= 10) order++;
    return order;
}

/* The decimal places that some numbers take up. */
struct span {
    int finest, order;
};

static const struct span empty_span = {0, -MAX_PLACES};

static void widen(struct span *span, mkp_number number) {
    if (number.digits == 0) return;
    span->finest = min32(span->finest, number.exponent);
    span->order = max32(span->order, order_of(number));
}

static struct span objective_span(const mkp_instance *instance) {
    struct span span = empty_span;
    for (int32_t item = 0; item < instance->items.count; item++) {
        const struct item_rules *rules = item_rules_of(instance, item);
        if (instance->items.quantity[item] == 0) continue;
        if (!rules->restricted) widen(&span, series_at(&instance->profit, item));
        for (int32_t at = 0; at < rules->offer_count; at++) widen(&span, rules->offers[at].profit);
    }
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        if (knapsack_copies(instance, knapsack) > 0)
            widen(&span, knapsack_rules_of(instance, knapsack)->cost);
    return span;
}

int objective_exponent(const mkp_instance *instance) { return objective_span(instance).finest; }

void grid_choose(struct grid *grid) {
    const mkp_instance *instance = grid->instance;
    struct span span = grid->valueless ? empty_span : objective_span(instance);
    int64_t terms = 1;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (instance->items.quantity[item] > 0) widen(&span, grid->multipliers[item]);
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        terms += knapsack_copies(instance, knapsack);

    /* Each copy of an item brings a profit and a multiplier to a term. */
    int term_order =
        span.order + order_of((mkp_number){2 * (int64_t)instance->items.total_quantity, 0});
    int sum_order = term_order + order_of((mkp_number){terms, 0});
    grid->value_exponent =
        max32(span.finest, max32(term_order - TERM_DIGITS, sum_order - SUM_DIGITS));
}
