#include "instance/scaling.h"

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
    const int64_t **result; /* the series' own digits, until `steps` take their place */
    int64_t *steps;
};

static bool entry_counts(const struct column *column, int32_t entry) {
    return column->entries->quantity[entry] > 0 && (!column->sign || column->sign[entry] > 0);
}

/* Fills the column's steps, and returns 0; or returns how many times ten, at least, the grid is too
 * fine. A grid of whole numbers always fits. */
static int fill_column(const struct column *column, int exponent, int64_t max_steps) {
    wide largest = 0, total = 0;
    for (int32_t entry = 0; entry < column->entries->count; entry++) {
        mkp_number number = series_at(column->series, entry);
        wide steps =
            entry_counts(column, entry) ? decimal_steps(number, exponent, column->rounding) : 0;
        if (steps > largest) largest = steps;
        column->steps[entry] = steps > MAX_NUMBER ? MAX_NUMBER : (int64_t)steps;
        total += (wide)column->steps[entry] * column->entries->quantity[entry];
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
    return (struct grid){.exponent = exponent, .exact = exponent == finest};
}

/* Gives the columns steps of their own to fill. False when out of memory. */
static bool detach(struct budget *budget, struct column *columns, int count) {
    for (struct column *column = columns; column < columns + count; column++) {
        if (!column->steps) column->steps = BUDGET_RAW(budget, int64_t, column->entries->count);
        if (!column->steps) return false;
    }
    return true;
}

static int64_t common_factor(const struct column *columns, int count) {
    int64_t factor = 0;
    for (const struct column *column = columns; column < columns + count; column++)
        for (int32_t entry = 0; entry < column->entries->count && factor != 1; entry++)
            if (entry_counts(column, entry)) factor = gcd64((*column->result)[entry], factor);
    return max64(factor, 1);
}

/* Whole numbers with no common factor are used where they lie. */
static bool scale(struct budget *budget, struct column *columns, int count, int64_t max_rounded,
                  struct grid *grid) {
    int finest = min32(columns[0].series->finest, columns[count - 1].series->finest);
    *grid = (struct grid){.exact = true};
    if (finest < 0) {
        if (!detach(budget, columns, count)) return false;
        *grid = fit_grid(columns, count, finest, max_rounded);
        for (int i = 0; i < count; i++) *columns[i].result = columns[i].steps;
    }
    grid->factor = common_factor(columns, count);
    if (grid->factor == 1) return true;
    if (!detach(budget, columns, count)) return false;
    for (struct column *column = columns; column < columns + count; column++) {
        for (int32_t entry = 0; entry < column->entries->count; entry++)
            column->steps[entry] = (*column->result)[entry] / grid->factor;
        *column->result = column->steps;
    }
    return true;
}

bool scaling_build(struct budget *budget, const mkp_instance *instance, struct scaling *scaling) {
    *scaling = (struct scaling){.instance = instance,
                                .source = {.item_count = instance->items.count,
                                           .profit = instance->profit.digits,
                                           .weight = instance->weight.digits,
                                           .copies = instance->items.quantity,
                                           .knapsack_entries = instance->knapsacks.count,
                                           .capacity = instance->capacity.digits,
                                           .quantity = instance->knapsacks.quantity}};
    struct problem_source *source = &scaling->source;
    const int64_t *sign = instance->profit.digits;
    struct column profits = {&instance->profit, &instance->items, sign, ROUND_UP,
                             .result = &source->profit};
    struct column sizes[] = {
        {&instance->capacity, &instance->knapsacks, NULL, ROUND_UP, .result = &source->capacity},
        {&instance->weight, &instance->items, sign, ROUND_DOWN, .result = &source->weight}};
    if (!scale(budget, &profits, 1, MAX_ROUNDED_PROFIT, &scaling->profit_grid) ||
        !scale(budget, sizes, 2, MAX_NUMBER, &scaling->weight_grid))
        return false;
    return scaling_make_problem(budget, scaling);
}

bool scaling_make_problem(struct budget *budget, struct scaling *scaling) {
    const struct problem_source *source = &scaling->source;
    scaling->weightless_profit = 0;
    for (int32_t item = 0; item < source->item_count; item++)
        if (scaling_weightless(scaling, item))
            scaling->weightless_profit += source->profit[item] * source->copies[item];
    return problem_build(budget, source, &scaling->problem, &scaling->origin);
}

mkp_number scaling_profit(const struct scaling *scaling, fine steps, enum rounding rounding) {
    struct grid grid = scaling->profit_grid;
    return decimal_round(steps * grid.factor, grid.exponent - FINE_DIGITS,
                         grid.exact ? grid.exponent : 0, rounding);
}
