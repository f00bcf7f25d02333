/* Each round lists the patterns that lose least, and moves part of the way to their centre. */
#include "search/interior_multipliers.h"

#include "search/analytic_center.h"
#include "support/random.h"

#include <math.h>
#include <string.h>

/* Among patterns that lose the same, those with fewer items are then listed first. */
static void charge_each_copy(const struct pricing *pricing, int64_t target, double *multipliers) {
    int32_t items = pricing->residual->problem->item_count;
    double gap = fmax((double)pricing_gap(pricing, target), tuning.interior_least_gap);
    double fee = gap / (double)pricing->scale / items;
    uint64_t random = 1;
    for (int32_t item = 0; item < items; item++)
        multipliers[item] -= fee * (1 + tuning.interior_noise * random_fraction(&random));
}

static void move_by(const struct enumeration *sample, const double *prices, double length,
                    double *multipliers) {
    for (int32_t row = 0; row < sample->item_rows; row++)
        multipliers[sample->item_of[row]] -= length * prices[row] / (double)sample->scale;
}

/* Goes only so far that the patterns outside the sample do not widen the gap by much. A row that
 * the sample cannot cover would have no bound on its price, so any may be left out. */
static bool move_inward(struct pricing *pricing, struct enumeration *sample, double *multipliers) {
    struct partial_cover cover;
    struct analytic_center center;
    double gap = (double)sample->gap, dear_skip = fmin(0x1p62, tuning.interior_skip * gap);
    for (int32_t row = 0; row < sample->item_rows; row++)
        sample->skip[row] = min64(sample->skip[row], (int64_t)dear_skip);
    double *prices = BUDGET_NEW(pricing->budget, double, sample->row_count);
    if (!prices || !partial_cover_open(pricing->budget, sample, 0, &cover) ||
        !analytic_center_open(&cover, &center))
        return false;
    double widening = analytic_center_estimate(&center, &cover, prices) - gap;
    double length = tuning.interior_damping;
    move_by(sample, prices, length, multipliers);
    for (int halvings = 0; halvings < tuning.interior_halvings; halvings++) {
        if (!pricing_evaluate(pricing, multipliers)) return false;
        double reached = (double)pricing_gap(pricing, sample->target);
        if (reached < tuning.interior_overshoot * (gap + length * widening)) break;
        length /= 2;
        move_by(sample, prices, -length, multipliers);
    }
    return true;
}

/* Returns the share of the gap that a short list reaches at the multipliers as they were: 1 if it
 * is complete, and negative if there is none. */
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
    return move_inward(pricing, &sample, multipliers) ? reach : -1;
}

bool interior_multipliers_find(struct pricing *pricing, int64_t target, double *multipliers) {
    struct budget *budget = pricing->budget;
    int64_t count = pricing->residual->problem->item_count + 1;
    size_t bytes = (size_t)count * sizeof *multipliers;
    double *next = BUDGET_RAW(budget, double, 2 * count), farthest = 0, reach = 0;
    if (!next) return false;
    charge_each_copy(pricing, target, memcpy(next, multipliers, bytes));
    budget_mark mark = budget_take_mark(budget);
    for (int idle = 0; idle < tuning.interior_patience && reach >= 0 && reach < 1;) {
        const double *tried = memcpy(next + count, next, bytes);
        reach = take_round(pricing, target, next);
        budget_release(budget, mark);
        idle = reach > tuning.interior_progress * farthest ? 0 : idle + 1;
        if (reach > farthest) memcpy(multipliers, tried, bytes);
        farthest = fmax(farthest, reach);
    }
    return pricing_evaluate(pricing, multipliers);
}
