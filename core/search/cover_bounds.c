#include "search/cover_bounds.h"

#include <string.h>

bool cover_propagator_open(struct budget *budget, const struct enumeration *enumeration,
                           struct cover_propagator *propagator) {
    int64_t rows = enumeration->row_count;
    *propagator =
        (struct cover_propagator){budget, enumeration, .left = BUDGET_RAW(budget, int64_t, rows),
                                  .reach = BUDGET_RAW(budget, int64_t, rows)};
    return propagator->left && propagator->reach;
}

bool cover_bounds_copy(const struct cover_propagator *propagator,
                       const struct cover_bounds *original, struct cover_bounds *bounds) {
    const struct enumeration *enumeration = propagator->enumeration;
    int64_t patterns = enumeration->pattern_count;
    int32_t *numbers =
        BUDGET_NEW(propagator->budget, int32_t, 2 * patterns + enumeration->row_count);
    if (!numbers) return false;
    *bounds = (struct cover_bounds){numbers, numbers + patterns, numbers + 2 * patterns};
    if (original) memcpy(numbers, original->low, 2 * (size_t)patterns * sizeof *numbers);
    for (int32_t number = 0; !original && number < patterns; number++)
        bounds->high[number] = enumeration->supply[enumeration->patterns[number].group_row];
    return true;
}

/* For each row: what the lower bounds leave of it, and how much more the upper ones allow. False if
 * that cannot be met. */
static bool survey(const struct cover_propagator *propagator, struct cover_bounds bounds) {
    const struct enumeration *enumeration = propagator->enumeration;
    for (int32_t row = 0; row < enumeration->row_count; row++) {
        propagator->left[row] = enumeration->supply[row];
        propagator->reach[row] = bounds.choices[row] = 0;
    }
    for (int32_t number = 0; number < enumeration->pattern_count; number++) {
        int64_t low = bounds.low[number], range = bounds.high[number] - low;
        if (range < 0) return false;
        for (int32_t at = 0; low + range > 0 && at < enumeration_entries(enumeration, number);
             at++) {
            struct pick entry = enumeration_entry(enumeration, number, at);
            propagator->left[entry.item] -= low * entry.copies;
            propagator->reach[entry.item] += range * entry.copies;
            bounds.choices[entry.item] += range > 0;
        }
    }
    budget_spend(propagator->budget, 15 * (int64_t)enumeration->pattern_count);
    for (int32_t row = 0; row < enumeration->row_count; row++)
        if (propagator->left[row] < 0 || propagator->left[row] > propagator->reach[row])
            return false;
    return true;
}

/* By the last survey. True if it changed the pattern's bounds. */
static bool tighten(const struct cover_propagator *propagator, struct cover_bounds bounds,
                    int32_t number) {
    int64_t low = bounds.low[number], range = bounds.high[number] - low, least = 0, most = range;
    for (int32_t at = 0; range > 0 && at < enumeration_entries(propagator->enumeration, number);
         at++) {
        struct pick entry = enumeration_entry(propagator->enumeration, number, at);
        int64_t left = propagator->left[entry.item], spare = propagator->reach[entry.item] - left;
        if (most * entry.copies > left) most = left / entry.copies;
        if (range * entry.copies > spare) least = max64(least, range - spare / entry.copies);
    }
    bounds.low[number] = (int32_t)(low + least);
    bounds.high[number] = (int32_t)(low + most);
    return least > 0 || most < range;
}

bool cover_bounds_propagate(const struct cover_propagator *propagator, struct cover_bounds bounds) {
    const struct enumeration *enumeration = propagator->enumeration;
    for (bool changed = true; changed;) {
        if (!survey(propagator, bounds)) return false;
        changed = false;
        for (int32_t number = 0; number < enumeration->pattern_count; number++)
            changed |= tighten(propagator, bounds, number);
    }
    return true;
}
