#include "instance/certificate.h"

#include <stdlib.h>

static void set_multiplier(const struct problem *problem, int32_t kind, wide multiplier,
                           int64_t *multiplier_of_copy) {
    int64_t most =
        problem->profit[kind] * problem->multiplier_scale; /* more never lowers the formula */
    for (int32_t copy = problem->first_copy[kind]; copy < problem->first_copy[kind + 1]; copy++)
        multiplier_of_copy[copy] = multiplier < most ? (int64_t)multiplier : most;
}

/* Gives each item its weight times the critical ratio, or its profit if that is less or
 * it fits nowhere. The formula is then at most the Lagrangian bound, plus what rounding down costs.
 */
static fine multiplier_by_weight(const struct run *run, int64_t *multiplier_of_copy) {
    const struct problem *problem = run->problem;
    int64_t room = problem->total_capacity, rate = 0, per_weight = 1;
    for (int32_t kind = 0; kind < problem->item_count && rate == 0; kind++) {
        room -= problem->weight[kind] * problem->copies[kind];
        if (room >= 0) continue;
        rate = problem->profit[kind] * problem->multiplier_scale;
        per_weight = problem->weight[kind];
    }
    int64_t largest = problem->type_count > 0 ? problem->capacity[problem->type_count - 1] : 0;
    fine value = run->bounds[MKP_LAGRANGIAN].value;
    for (int32_t kind = 0; kind < problem->item_count; kind++) {
        wide cost = (wide)rate * problem->weight[kind];
        bool fits = problem->weight[kind] <= largest;
        set_multiplier(problem, kind, fits ? cost / per_weight : INT64_MAX, multiplier_of_copy);
        if (fits && cost % per_weight != 0)
            value += (fine)problem->copies[kind] * (FINE_UNIT / problem->multiplier_scale);
    }
    return value;
}

/* The best of three sets of multipliers: the Lagrangian bound's, the run's, and none at all, with
 * which the formula is the surrogate bound. Returns an upper bound on the formula. */
static fine choose_multipliers(const struct run *run, int64_t *multiplier_of_copy) {
    fine by_weight = multiplier_by_weight(run, multiplier_of_copy);
    fine unpriced = run->bounds[MKP_SURROGATE].value;
    if (by_weight < unpriced && by_weight < run->multipliers_value) return by_weight;
    bool priced = run->multipliers_value < unpriced;
    for (int32_t kind = 0; kind < run->problem->item_count; kind++)
        set_multiplier(run->problem, kind, priced ? run->multipliers[kind] : 0, multiplier_of_copy);
    return priced ? run->multipliers_value : unpriced;
}

/* Multipliers and value have at most 15 significant digits unless whole, so they survive a trip
 * through doubles; and the grid's factor adds no digits, so they still sum in 62 bits. What a
 * multiplier loses by that is added to the value for each copy, the most it can raise the formula.
 */
static void write_certificate(const struct scaling *scaling, const int64_t *multiplier_of_copy,
                              fine value, struct certificate *certificate) {
    const struct problem_source *source = &scaling->source;
    struct grid grid = scaling->profit_grid;
    int64_t multiplier_scale = scaling->problem.multiplier_scale, coarsening = 1;
    int exponent = grid.exponent;
    for (int64_t scale = multiplier_scale; scale > 1; scale /= 10) exponent--;
    while (coarsening < min64(grid.factor, multiplier_scale)) coarsening *= 10;

    value = (value + fine_of(scaling_weightless_share(scaling, MKP_COMBINED))) * grid.factor;
    for (int32_t item = 0; item < source->item_count; item++) {
        mkp_number *multiplier = &certificate->multipliers[item];
        if (scaling->origin.first_copy[item] != LEFT_OUT) {
            wide scaled = (wide)multiplier_of_copy[scaling->origin.first_copy[item]] * grid.factor;
            *multiplier = decimal_round(scaled - scaled % coarsening, exponent, 0, ROUND_DOWN);
            wide lost = scaled - decimal_steps(*multiplier, exponent, ROUND_DOWN);
            value += lost * source->copies[item] * (FINE_UNIT / multiplier_scale);
        } else if (scaling->problem.knapsack_count == 0 && scaling_weightless(scaling, item)) {
            *multiplier =
                decimal_round((wide)source->profit[item] * grid.factor, grid.exponent, 0, ROUND_UP);
        }
    }
    certificate->value = decimal_round(value, grid.exponent - FINE_DIGITS, 0, ROUND_UP);
}

bool certificate_build(const struct scaling *scaling, const struct run *run,
                       struct certificate *certificate) {
    certificate->multipliers = calloc((size_t)scaling->source.item_count + 1, sizeof(mkp_number));
    int64_t *multiplier_of_copy = calloc((size_t)scaling->problem.copy_count + 1, sizeof(int64_t));
    bool allocated = certificate->multipliers && multiplier_of_copy;
    if (allocated)
        write_certificate(scaling, multiplier_of_copy, choose_multipliers(run, multiplier_of_copy),
                          certificate);
    free(multiplier_of_copy);
    return allocated;
}

/* Here a multiplier is the item's reduced profit. Rounding it up to 15 digits lowers the patterns,
 * and raises the selection by no more than is added to the value. */
bool certificate_build_for_rules(const struct scaling *scaling, const struct run *run,
                                 struct certificate *certificate) {
    const struct problem *problem = run->problem;
    struct grid grid = scaling->profit_grid;
    certificate->multipliers = calloc((size_t)scaling->source.item_count + 1, sizeof(mkp_number));
    if (!certificate->multipliers) return false;
    int64_t scale = problem->multiplier_scale;
    int exponent = grid.exponent;
    for (int64_t left = scale; left > 1; left /= 10) exponent--;

    fine value = (run->multipliers_value - fine_of(problem->rules->offset)) * grid.factor;
    for (int32_t item = 0; item < scaling->source.item_count; item++) {
        int32_t kind = scaling->kind_of[item];
        if (kind == LEFT_OUT) continue;
        wide reduced = ((wide)problem->profit[kind] * scale - run->multipliers[kind]) * grid.factor;
        mkp_number rounded = certificate->multipliers[item] =
            decimal_round(reduced, exponent, 0, ROUND_UP);
        wide steps = decimal_steps((mkp_number){llabs(rounded.digits), rounded.exponent}, exponent,
                                   ROUND_UP);
        wide gained = (rounded.digits < 0 ? -steps : steps) - reduced;
        value += gained * scaling->source.copies[item] * (FINE_UNIT / scale);
    }
    certificate->value = decimal_round(value, grid.exponent - FINE_DIGITS, 0, ROUND_UP);
    return true;
}
