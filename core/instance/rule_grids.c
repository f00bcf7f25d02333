#include "instance/rule_grids.h"

#include "instance/entry_rules.h"

#include <math.h>
#include <stdlib.h>

#define MOST_STEPS 0x1p51

struct survey {
    double total;
    int finest;
    struct grid *grid;
};

typedef void visitor(struct survey *survey, mkp_number number, double times);

static void visit_item(const mkp_instance *instance, int32_t item, struct survey *surveys,
                       visitor *visit) {
    const struct item_rules *rules = item_rules_of(instance, item);
    double copies = instance->items.quantity[item];
    if (!rules->restricted) {
        visit(&surveys[MONEY_GRID], series_at(&instance->profit, item), copies);
        visit(&surveys[WEIGHT_GRID], series_at(&instance->weight, item), copies);
    }
    for (int32_t at = 0; at < rules->offer_count; at++) {
        visit(&surveys[MONEY_GRID], rules->offers[at].profit, copies);
        visit(&surveys[WEIGHT_GRID], rules->offers[at].weight, copies);
    }
    for (int32_t at = 0; at < rules->use_count; at++)
        visit(&surveys[RESOURCE_GRIDS + rules->uses[at].resource], rules->uses[at].amount, copies);
}

static void visit_numbers(const mkp_instance *instance, struct survey *surveys, visitor *visit) {
    for (int32_t item = 0; item < instance->items.count; item++)
        if (instance->items.quantity[item] > 0) visit_item(instance, item, surveys, visit);
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        if (knapsack_copies(instance, knapsack) > 0)
            visit(&surveys[MONEY_GRID], knapsack_rules_of(instance, knapsack)->cost,
                  knapsack_copies(instance, knapsack));
}

static void measure(struct survey *survey, mkp_number number, double times) {
    survey->total += fabs(mkp_number_to_double(number)) * times;
    survey->finest = min32(survey->finest, number.exponent);
}

static void share_factor(struct survey *survey, mkp_number number, double times) {
    (void)times;
    struct grid *grid = survey->grid;
    number.digits = llabs(number.digits);
    if (grid->exact)
        grid->factor =
            gcd64((int64_t)decimal_steps(number, grid->exponent, ROUND_DOWN), grid->factor);
}

/* The total, in units of 10^exponent. Doubles end before the finest numbers do. */
static double total_at(const struct survey *survey, int exponent) {
    return (survey->total + 1e-290) * pow(10, -exponent);
}

mkp_error rule_grids_fit(struct budget *budget, const mkp_instance *instance,
                         struct grid grids[GRID_COUNT]) {
    struct survey *surveys = BUDGET_NEW(budget, struct survey, GRID_COUNT);
    if (!surveys) return MKP_ERROR_MEMORY;
    visit_numbers(instance, surveys, measure);
    if (surveys[MONEY_GRID].total > (double)MAX_TOTAL) return MKP_ERROR_TOTAL_TOO_LARGE;
    for (int at = 0; at < GRID_COUNT; at++) {
        int exponent = surveys[at].finest;
        while (exponent < 0 && total_at(&surveys[at], exponent) > (double)MAX_TOTAL) exponent++;
        grids[at] = (struct grid){.exponent = exponent, .exact = exponent == surveys[at].finest};
        surveys[at].grid = &grids[at];
    }
    visit_numbers(instance, surveys, share_factor);
    for (int at = 0; at < GRID_COUNT; at++) {
        struct grid *grid = &grids[at];
        grid->factor = max64(grid->factor, 1);
        for (; total_at(&surveys[at], grid->exponent) > MOST_STEPS * (double)grid->factor;
             grid->factor *= 10)
            grid->exact = false;
    }
    return MKP_OK;
}

int64_t grid_steps(struct grid grid, mkp_number number, enum rounding rounding) {
    bool negative = number.digits < 0, away = negative == (rounding == ROUND_DOWN);
    number.digits = llabs(number.digits);
    wide steps = decimal_steps(number, grid.exponent, away ? ROUND_UP : ROUND_DOWN);
    steps = (steps + (away ? grid.factor - 1 : 0)) / grid.factor;
    int64_t size = steps < MAX_TOTAL ? (int64_t)steps : MAX_TOTAL;
    return negative ? -size : size;
}
