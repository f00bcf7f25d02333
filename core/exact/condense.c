#include "exact/condense.h"

#include "instance/instance.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_LEVELS = 12 };

struct condenser {
    struct budget *budget;
    const struct summands *summands; /* the remainders so far */
    int64_t first_capacity;
    struct condensed *result;
};

/* Whether the remainders' sizes no longer matter: there are none, or they are only on top of
 * weights, where any one of them overfills a knapsack that is otherwise just full. */
static bool only_signs_matter(const struct condenser *condenser) {
    const struct summands *summands = condenser->summands;
    bool are_sizes = condenser->first_capacity < summands->count;
    for (int64_t i = 0; i < summands->count; i++) {
        int64_t digits = summands->value[i].digits;
        if (digits < 0 || (digits > 0 && !(are_sizes && i < condenser->first_capacity)))
            return false;
    }
    return true;
}

/* These three fill in the result for the remainders, and return the total of its sizes. */

static int64_t keep_signs(const struct condenser *condenser) {
    const struct summands *summands = condenser->summands;
    int64_t total = 0;
    for (int64_t i = 0; i < summands->count; i++) {
        condenser->result->below[i] = condenser->result->above[i] = summands->value[i].digits > 0;
        total += condenser->result->above[i] * summands->copies[i];
    }
    return total;
}

/* Rounding adds under 1 to each, for which unit_find has left half of the limit. */
static int64_t round_both_ways(const struct condenser *condenser, int64_t limit) {
    const struct summands *summands = condenser->summands;
    struct condensed *result = condenser->result;
    mkp_number largest = summands_largest(summands);
    double size = 0;
    for (int64_t i = 0; i < summands->count; i++)
        size += fabs(unit_ratio(summands->value[i], largest)) * summands->copies[i];
    int exponent =
        largest.exponent + (int)ceil(log10(size * (double)largest.digits / (0.49 * (double)limit)));

    int64_t total = 0;
    for (int64_t i = 0; i < summands->count; i++) {
        mkp_number value = summands->value[i], magnitude = {llabs(value.digits), value.exponent};
        int64_t least = (int64_t)decimal_steps(magnitude, exponent, ROUND_DOWN);
        int64_t most = (int64_t)decimal_steps(magnitude, exponent, ROUND_UP);
        result->below[i] = value.digits < 0 ? -most : least;
        result->above[i] = value.digits < 0 ? -least : most;
        result->exact &= least == most;
        total += most * summands->copies[i];
    }
    return total;
}

static int64_t condense_level(const struct condenser *condenser, int level, int64_t limit) {
    const struct summands *summands = condenser->summands;
    mkp_number unit;
    if (only_signs_matter(condenser)) return keep_signs(condenser);
    if (level == MOST_LEVELS || !unit_find(condenser->budget, summands, limit, &unit))
        return budget_stopped(condenser->budget) ? 0 : round_both_ways(condenser, limit);

    int64_t *quotient = BUDGET_RAW(condenser->budget, int64_t, summands->count), total = 0;
    if (!quotient) return 0;
    for (int64_t i = 0; i < summands->count; i++) {
        quotient[i] = unit_divide(&summands->value[i], unit);
        total += llabs(quotient[i]) * summands->copies[i];
    }
    int64_t new_unit = condense_level(condenser, level + 1, limit / (total + 1) - 1) + 1;
    for (int64_t i = 0; i < summands->count; i++) {
        condenser->result->below[i] += quotient[i] * new_unit;
        condenser->result->above[i] += quotient[i] * new_unit;
    }
    condenser->result->structured = true;
    return (total + 1) * new_unit - 1;
}

bool condense(struct budget *budget, const struct summands *summands, int64_t first_capacity,
              struct condensed *condensed) {
    if (budget_poll(budget)) return false;
    condensed->exact = true;
    condensed->structured = false;
    budget_mark mark = budget_take_mark(budget);
    condense_level(&(struct condenser){budget, summands, first_capacity, condensed}, 0, MAX_NUMBER);
    budget_release(budget, mark);
    return !budget_stopped(budget);
}
