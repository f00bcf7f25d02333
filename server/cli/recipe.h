/* Benchmark instances from a seed. A recipe gives the same instance on every machine and in every
 * release. */
#ifndef MKPD_RECIPE_H
#define MKPD_RECIPE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "cli/family.h"

/* The first three draw uniform weights, and need no memory at any size. The rest are
 * RECIPE_FAMILIES plus an `enum family`, or RECIPE_RULES plus an `enum rule_family`. */
enum recipe_kind {
    RECIPE_FK,
    RECIPE_PAPER,
    RECIPE_BULK,
    RECIPE_FAMILIES,
    RECIPE_RULES = RECIPE_FAMILIES + FAMILY_COUNT
};
enum profit_class { PROFITS_UNCORRELATED, PROFITS_WEAK, PROFITS_STRONG, PROFITS_SUBSET_SUM };

/* Indexed by the enums, and ended by NULL. */
extern const char *const recipe_names[];
extern const char *const profit_class_names[];

/* At least one knapsack, and the weights can add up to at most 2^53. See also `struct sample`. */
struct recipe {
    enum recipe_kind kind;
    enum profit_class profit_class;
    int64_t item_count, knapsack_count;
    int64_t min_weight, max_weight;
    int64_t spread; /* how far a correlated profit is from its weight */
    int64_t max_quantity;
    int64_t share; /* of the total weight that the knapsacks hold, out of WHOLE_SHARE */
    int64_t seed;
};

/* Writes one line of JSON, or nothing when memory is short. */
bool recipe_write(const struct recipe *recipe, FILE *out);

#endif
