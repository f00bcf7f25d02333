/* Each round lists the patterns that lose least, and moves part of the way to their centre. */
#include "search/interior_multipliers.h"

#include "search/analytic_center.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

/* Among patterns that lose the same, those with fewer items are then listed first. */
static void charge_each_copy(const struct pricing *pricing, int64_t target, double *multipliers) {
    const struct residual *residual = pricing->residual;
    int32_t items = residual->problem->item_count;
    double gap = (double)(pricing->upper - (wide)(target - residual->earned) * pricing->scale);
    double fee = fmax(gap, tuning.interior_least_gap) / (double)pricing->scale / items;
    uint64_t random = 1;
    for (int32_t item = 0; item < items; item++)
        multipliers[item] -= fee * (1 + tuning.interior_noise * random_fraction(&random));
}

/* A row that the sample cannot cover would have no bound on its price, so any may be left out. */
static bool move_inward(struct budget *budget, struct enumeration *sample, double *multipliers) {
    struct partial_cover cover;
    struct analytic_center center;
    double dear_skip = fmin(0x1p62, tuning.interior_skip * (double)sample->gap);
    for (int32_t row = 0; row < sample->item_rows; row++)
        sample->skip[row] = min64(sample->skip[row], (int64_t)dear_skip);
    if (!partial_cover_open(budget, sample, 0, &cover) || !analytic_center_open(&cover, &center))
        return false;
    analytic_center_estimate(&center, &cover);
    for (int32_t row = 0; row < sample->item_rows; row++)
        multipliers[sample->item_of[row]] -=
            tuning.interior_damping * center.total[row] / (double)sample->scale;
    return true;
}

/* Returns the share of the gap that a short list reaches at the multipliers as they were: 1 if it is
 * complete, and negative if there is none. */
static double take_round(struct pricing *pricing, int64_t target, double *multipliers) {
    struct enumeration_limits limits = {.target = target,
                                        .ceiling = INT64_MAX,
                                        .most_waste = pricing->residual->total_room,
                                        .most_patterns = tuning.interior_patterns,
                                        .extent = LEAST_LOSSES};
    struct enumeration sample;
    COUNT(pricing->budget, interior_rounds, 1);
    if (!pricing_evaluate(pricing, multipliers)) return -1;
    if (pricing->bound < fine_of(target)) return 1;
    if (!enumerate_patterns(pricing, limits, &sample)) return -1;
    if (!enumeration_is_partial(&sample)) return 1;
    double reach = (double)sample.most_loss / (double)sample.gap;
    return move_inward(pricing->budget, &sample, multipliers) ? reach : -1;
}

bool interior_multipliers_find(struct pricing *pricing, int64_t target, double *multipliers) {
    struct budget *budget = pricing->budget;
    int64_t count = pricing->residual->problem->item_count + 1;
    size_t bytes = (size_t)count * sizeof *multipliers;
    double *next = BUDGET_RAW(budget, double, 2 * count), farthest = 0, reach = 0;
    if (!next) return false;
    charge_each_copy(pricing, target, memcpy(next, multipliers, bytes));
    budget_mark mark = budget_take_mark(budget);
    for (int round = 0; round < tuning.interior_rounds && reach >= 0 && reach < 1; round++) {
        const double *tried = memcpy(next + count, next, bytes);
        reach = take_round(pricing, target, next);
        budget_release(budget, mark);
        if (reach > farthest) memcpy(multipliers, tried, bytes);
        farthest = fmax(farthest, reach);
    }
    return pricing_evaluate(pricing, multipliers);
}
