#include "instance/certificate.h"

#include <stdlib.h>

static void price_kind(const struct problem *problem, int32_t kind, wide price,
                       int64_t *price_of_piece) {
    int64_t most = problem->profit[kind] * problem->price_scale; /* more never lowers the formula */
    for (int32_t piece = problem->first_piece[kind]; piece < problem->first_piece[kind + 1];
         piece++)
        price_of_piece[piece] = price < most ? (int64_t)price : most;
}

/* Prices each item at its weight times the critical ratio, or at its profit if that is less or it
 * fits nowhere. The formula is then at most the Lagrangian bound, plus what rounding down costs. */
static fine price_by_weight(const struct run *run, int64_t *price_of_piece) {
    const struct problem *problem = run->problem;
    int64_t room = problem->total_capacity, rate = 0, per_weight = 1;
    for (int32_t kind = 0; kind < problem->item_count && rate == 0; kind++) {
        room -= problem->weight[kind] * problem->copies[kind];
        if (room >= 0) continue;
        rate = problem->profit[kind] * problem->price_scale;
        per_weight = problem->weight[kind];
    }
    int64_t largest = problem->size_count > 0 ? problem->capacity[problem->size_count - 1] : 0;
    fine value = run->bounds[MKP_LAGRANGIAN].value;
    for (int32_t kind = 0; kind < problem->item_count; kind++) {
        wide cost = (wide)rate * problem->weight[kind];
        bool fits = problem->weight[kind] <= largest;
        price_kind(problem, kind, fits ? cost / per_weight : INT64_MAX, price_of_piece);
        if (fits && cost % per_weight != 0)
            value += (fine)problem->copies[kind] * (FINE_UNIT / problem->price_scale);
    }
    return value;
}

/* The best of three sets of prices: the Lagrangian bound's, the run's, and none at all, with which
 * the formula is the surrogate bound. Returns an upper bound on the formula. */
static fine choose_prices(const struct run *run, int64_t *price_of_piece) {
    fine by_weight = price_by_weight(run, price_of_piece);
    fine unpriced = run->bounds[MKP_SURROGATE].value;
    if (by_weight < unpriced && by_weight < run->prices_value) return by_weight;
    bool priced = run->prices_value < unpriced;
    for (int32_t kind = 0; kind < run->problem->item_count; kind++)
        price_kind(run->problem, kind, priced ? run->prices[kind] : 0, price_of_piece);
    return priced ? run->prices_value : unpriced;
}

/* Multipliers and value have at most 15 significant digits unless whole, so they survive a trip
 * through doubles; and the grid's factor adds no digits, so they still sum in 62 bits. What a
 * multiplier loses by that is added to the value for each copy, the most it can raise the formula.
 */
static void write_certificate(const struct scaling *scaling, const int64_t *price_of_piece,
                              fine value, struct certificate *certificate) {
    const struct problem_source *source = &scaling->source;
    struct grid grid = scaling->profit_grid;
    int64_t price_scale = scaling->problem.price_scale, coarsening = 1;
    int exponent = grid.exponent;
    for (int64_t scale = price_scale; scale > 1; scale /= 10) exponent--;
    while (coarsening < min64(grid.factor, price_scale)) coarsening *= 10;

    value = (value + fine_of(scaling_weightless_share(scaling, MKP_COMBINED))) * grid.factor;
    for (int32_t item = 0; item < source->item_count; item++) {
        mkp_number *multiplier = &certificate->multipliers[item];
        if (scaling->origin.first_piece[item] != LEFT_OUT) {
            wide price = (wide)price_of_piece[scaling->origin.first_piece[item]] * grid.factor;
            *multiplier = decimal_round(price - price % coarsening, exponent, 0, ROUND_DOWN);
            wide lost = price - decimal_steps(*multiplier, exponent, ROUND_DOWN);
            value += lost * source->copies[item] * (FINE_UNIT / price_scale);
        } else if (scaling->problem.bin_count == 0 && scaling_weightless(scaling, item)) {
            *multiplier =
                decimal_round((wide)source->profit[item] * grid.factor, grid.exponent, 0, ROUND_UP);
        }
    }
    certificate->value = decimal_round(value, grid.exponent - FINE_DIGITS, 0, ROUND_UP);
}

bool certificate_build(const struct scaling *scaling, const struct run *run,
                       struct certificate *certificate) {
    certificate->multipliers = calloc((size_t)scaling->source.item_count + 1, sizeof(mkp_number));
    int64_t *price_of_piece = calloc((size_t)scaling->problem.piece_count + 1, sizeof(int64_t));
    bool allocated = certificate->multipliers && price_of_piece;
    if (allocated)
        write_certificate(scaling, price_of_piece, choose_prices(run, price_of_piece), certificate);
    free(price_of_piece);
    return allocated;
}
