/* Every pattern that can be part of a packing that reaches a target.
 *
 * At any multipliers, a packing earns the Lagrangian's value less its losses: what each knapsack's
 * pattern is worth below the best for that knapsack, and the reduced profit of each copy left out.
 * So the gap between that value and the target limits the loss of every pattern, and of all
 * together. Under rules, `requires` must be settled, and no pattern has waste.
 */
#ifndef MKP_PATTERN_ENUMERATION_H
#define MKP_PATTERN_ENUMERATION_H

#include "master/pricing.h"
#include "model/run.h"

/* The loss for leaving out a copy that must be placed. */
#define UNSKIPPABLE INT64_MAX

/* One pattern for one group of knapsacks. Its picks name rows. */
struct pattern {
    int64_t loss, waste;
    int32_t group_row, first_pick, pick_count;
};

/* Rows are the items that may still be placed, and then the groups. */
struct enumeration {
    const struct residual *residual;
    int64_t target, ceiling; /* a packing that reaches the latter ends the search */
    int64_t gap, most_waste; /* limits on the totals */
    int64_t most_loss;       /* of a listed pattern; below the gap, the list proves nothing */
    int64_t scale;           /* loss for a step of profit */

    int32_t item_rows, row_count;
    int32_t *item_of;    /* for each item row */
    int32_t *supply;     /* for each row: copies, or knapsacks */
    int64_t *skip;       /* for each item row: the loss for each copy left out */
    int64_t *multiplier; /* for each item row */
    int64_t *best_worth; /* for each group; a pattern loses what it is worth less */

    bool settled; /* every cover earns the same */
    struct pattern *patterns;
    struct pick *picks;
    int32_t pattern_count, pick_count;
};

/* Which patterns to list. */
enum enumeration_extent {
    WITHIN_GAP,
    NEGLIGIBLE_LOSSES,
    LEAST_LOSSES, /* as many as there is room for; not under rules */
};

struct enumeration_limits {
    int64_t target, ceiling, most_waste;
    int32_t most_patterns;
    bool settled;
    enum enumeration_extent extent;
};

/* The pricing is not combined, and has just been evaluated at a bound no lower than the target.
 * False if there are too many patterns. Allocates from the budget. */
bool enumerate_patterns(const struct pricing *pricing, struct enumeration_limits limits,
                        struct enumeration *enumeration);

/* The rows that a pattern uses, for `at` up to its pick_count: those of its items, and last its
 * group's. */
static inline struct pick enumeration_entry(const struct enumeration *enumeration, int32_t number,
                                            int32_t at) {
    const struct pattern *pattern = &enumeration->patterns[number];
    return at < pattern->pick_count ? enumeration->picks[pattern->first_pick + at]
                                    : (struct pick){pattern->group_row, 1};
}

static inline int32_t enumeration_entries(const struct enumeration *enumeration, int32_t number) {
    return enumeration->patterns[number].pick_count + 1;
}

static inline int64_t enumeration_entry_total(const struct enumeration *enumeration) {
    int64_t total = 0;
    for (int32_t number = 0; number < enumeration->pattern_count; number++)
        total += enumeration_entries(enumeration, number);
    return total;
}

static inline int64_t enumeration_negligible_loss(const struct enumeration *enumeration) {
    return 1 + (int64_t)(tuning.negligible_loss * (double)enumeration->scale);
}

/* Whether a cover of so many rows is likely to use some patterns many times. */
static inline bool patterns_repeat(const struct residual *residual, int32_t rows) {
    return residual_open_knapsacks(residual) >= rows;
}

static inline bool enumeration_is_partial(const struct enumeration *enumeration) {
    return enumeration->most_loss < enumeration->gap;
}

/* What is left of the gap for a packing that also beats this profit; negative if nothing. */
static inline int64_t enumeration_gap_above(const struct enumeration *enumeration, int64_t profit) {
    wide raised = (wide)max64(0, profit + 1 - enumeration->target) * enumeration->scale;
    return raised > enumeration->gap || profit >= enumeration->ceiling
               ? -1
               : enumeration->gap - (int64_t)raised;
}

/* Puts the pattern into the next knapsack of its group, in a copy of the residual. `used` counts
 * the knapsacks of each group so far. */
void enumeration_place(const struct enumeration *enumeration, const struct pattern *pattern,
                       int32_t *used, struct residual *residual);

/* Offers the packing that takes the whole part of each pattern's level, and then whatever fits. */
void enumeration_offer(struct run *run, const struct enumeration *enumeration, const double *level);

#endif
