#include "model/scaling.h"

/* Leaves room below a step for the digits of bounds and multipliers. */
enum { FINEST_GRID = SIGNIFICANT_DIGITS - MAX_PLACES };

/* Profits that must be rounded anyway stay short enough for their multipliers to print exactly. */
#define MAX_ROUNDED_PROFIT INT64_C(999999999999999)

/* One series on its way to a grid. */
struct column {
    const struct series *series;
    const struct entries *entries;
    const int64_t *sign; /* an entry counts only where this is positive; NULL for everywhere */
    enum rounding rounding;
    int64_t *steps;
};

/* Fills the column's steps, and returns 0; or returns how many times ten, at least, the grid is too
 * fine. A grid of whole numbers always fits. */
static int fill_column(const struct column *column, int exponent, int64_t max_steps) {
    wide largest = 0, total = 0;
    for (int32_t entry = 0; entry < column->entries->count; entry++) {
        int32_t quantity = column->entries->quantity[entry];
        bool counts = quantity > 0 && (!column->sign || column->sign[entry] > 0);
        wide steps =
            counts ? decimal_steps(series_at(column->series, entry), exponent, column->rounding)
                   : 0;
        if (steps > largest) largest = steps;
        column->steps[entry] = steps > MAX_NUMBER ? MAX_NUMBER : (int64_t)steps;
        total += (wide)column->steps[entry] * quantity;
    }
    int excess = 0;
    for (; exponent + excess < 0 && (largest > max_steps || total > MAX_TOTAL); excess++) {
        largest /= 10;
        total /= 10;
    }
    return excess;
}

/* The finest grid that holds all the columns, with the columns filled for it. */
static struct grid fit_grid(const struct column *columns, int count, int finest,
                            int64_t max_rounded) {
    int exponent = max32(finest, FINEST_GRID);
    for (int filled = 0; filled < count;) {
        int excess =
            fill_column(&columns[filled], exponent, exponent == finest ? MAX_NUMBER : max_rounded);
        exponent += excess;
        filled = excess > 0 ? 0 : filled + 1;
    }
    return (struct grid){exponent, exponent == finest};
}

static bool scale_profits(struct budget *budget, struct scaling *scaling) {
    const mkp_instance *instance = scaling->instance;
    if (instance->profit.finest == 0) return true;
    struct column profits = {&instance->profit, &instance->items, instance->profit.digits, ROUND_UP,
                             BUDGET_RAW(budget, int64_t, instance->items.count)};
    if (!profits.steps) return false;
    scaling->profit_grid = fit_grid(&profits, 1, instance->profit.finest, MAX_ROUNDED_PROFIT);
    scaling->source.profit = profits.steps;
    return true;
}

static bool scale_sizes(struct budget *budget, struct scaling *scaling) {
    const mkp_instance *instance = scaling->instance;
    int finest = min32(instance->weight.finest, instance->capacity.finest);
    if (finest == 0) return true;
    struct column sizes[] = {{&instance->capacity, &instance->knapsacks, NULL, ROUND_UP,
                              BUDGET_RAW(budget, int64_t, instance->knapsacks.count)},
                             {&instance->weight, &instance->items, instance->profit.digits,
                              ROUND_DOWN, BUDGET_RAW(budget, int64_t, instance->items.count)}};
    if (!sizes[0].steps || !sizes[1].steps) return false;
    scaling->weight_grid = fit_grid(sizes, 2, finest, MAX_NUMBER);
    scaling->source.capacity = sizes[0].steps;
    scaling->source.weight = sizes[1].steps;
    return true;
}

bool scaling_build(struct budget *budget, const mkp_instance *instance, struct scaling *scaling) {
    *scaling = (struct scaling){.instance = instance,
                                .profit_grid.exact = true,
                                .weight_grid.exact = true,
                                .source = {.item_count = instance->items.count,
                                           .profit = instance->profit.digits,
                                           .weight = instance->weight.digits,
                                           .copies = instance->items.quantity,
                                           .knapsack_count = instance->knapsacks.count,
                                           .capacity = instance->capacity.digits,
                                           .knapsacks = instance->knapsacks.quantity}};
    if (!scale_profits(budget, scaling) || !scale_sizes(budget, scaling)) return false;
    const struct problem_source *source = &scaling->source;
    for (int32_t item = 0; item < source->item_count; item++)
        if (scaling_weightless(scaling, item))
            scaling->weightless_profit += source->profit[item] * source->copies[item];
    return problem_build(budget, source, &scaling->problem, &scaling->origin);
}
