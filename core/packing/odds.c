/* Iterative scaling (Sinkhorn; Darroch and Ratcliff) towards the mix of greatest entropy that uses
 * each row's supply and keeps within the loss and the waste that are left. An LP would give one
 * corner of those mixes; their middle is what leaves the most ways to go on. */
#include "packing/odds.h"

#include <math.h>

#define TINY 1e-12F
#define BALANCED 0.01

/* The options of each row, each as often as the row is in it. */
struct index {
    int32_t *end, *members;
    int32_t *most_copies;
};

enum { MOST_REPEATS = 4 };

static bool build_index(struct budget *budget, const struct listing *listing, const int32_t *degree,
                        const struct choices *choices, struct index *index) {
    index->end = BUDGET_RAW(budget, int32_t, listing->row_count);
    index->most_copies = BUDGET_NEW(budget, int32_t, listing->row_count);
    if (!index->end || !index->most_copies) return false;
    int32_t total = 0;
    for (int32_t row = 0; row < listing->row_count; row++) {
        index->end[row] = total;
        total += degree[row];
    }
    index->members = BUDGET_RAW(budget, int32_t, 2 * (int64_t)total);
    if (!index->members) return false;
    for (int32_t at = 0; at < choices->count; at++) {
        const struct option *option = &listing->options[choices->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        index->members[total + index->end[option->group_row]] = 1;
        index->members[index->end[option->group_row]++] = at;
        for (int32_t pick = 0; pick < option->pick_count; pick++) {
            int32_t row = picks[pick].item;
            index->members[total + index->end[row]] = picks[pick].copies;
            index->members[index->end[row]++] = at;
            index->most_copies[row] = max32(index->most_copies[row], picks[pick].copies);
        }
    }
    return true;
}

/* Returns how far the row was from its supply. */
static float scale_row(const struct index *index, int32_t total, int32_t row, float supply,
                       float *odds, float *skip) {
    int32_t first = row ? index->end[row - 1] : 0, end = index->end[row];
    const int32_t *members = index->members, *copies = members + total;
    float sum = *skip + TINY;
    if (index->most_copies[row] <= 1) {
        for (int32_t at = first; at < end; at++) sum += odds[members[at]];
        float factor = supply / sum;
        for (int32_t at = first; at < end; at++)
            odds[members[at]] = odds[members[at]] * factor + TINY;
        *skip *= factor;
        return fabsf(sum - supply);
    }
    float slope = sum;
    for (int32_t at = first; at < end; at++) {
        sum += odds[members[at]] * (float)copies[at];
        slope += odds[members[at]] * (float)copies[at] * (float)copies[at];
    }
    float step = fminf(logf(supply / sum) * sum / slope, 4.0F / (float)index->most_copies[row]);
    float factor = expf(step);
    for (int32_t at = first; at < end; at++)
        odds[members[at]] =
            odds[members[at]] * (copies[at] == 1 ? factor : expf(step * (float)copies[at])) + TINY;
    *skip *= factor;
    return fabsf(sum - supply);
}

/* Close to exp(-x) for small x, and gentler for large. */
static float decay(float x) { return x > 0 ? 1 / (1 + x + x * x / 2) : 1 - fmaxf(x, -1); }

/* A Newton step on a penalty, which stays at or above zero. */
static float penalty_step(double *penalty, double mean, double square, double left) {
    double step = square > 0 ? log((mean + 1e-9) / (0.9 * left + 1e-9)) * mean / square : 0;
    step = fmax(step, -*penalty);
    *penalty += step;
    return (float)step;
}

static void penalise(const struct listing *listing, struct choices *choices, const float *loss,
                     const float *waste) {
    float *odds = choices->odds, *skip = choices->skip_odds;
    float losses = 0, loss_squares = 0, wastes = 0, waste_squares = 0;
    for (int32_t at = 0; at < choices->count; at++) {
        losses += odds[at] * loss[at];
        loss_squares += odds[at] * loss[at] * loss[at];
        wastes += odds[at] * waste[at];
        waste_squares += odds[at] * waste[at] * waste[at];
    }
    float unit = 1 / ((float)listing->gap + 1);
    for (int32_t row = 0; row < listing->item_rows; row++) {
        if (skip[row] == 0) continue;
        float margin = (float)listing->skip[row] * unit;
        losses += skip[row] * margin;
        loss_squares += skip[row] * margin * margin;
    }
    float by_loss = penalty_step(&choices->loss_penalty, losses, loss_squares,
                                 (double)choices->loss_left * unit);
    float by_waste = penalty_step(&choices->waste_penalty, wastes, waste_squares,
                                  (double)choices->waste_left / ((double)listing->most_waste + 1));
    if (by_loss == 0 && by_waste == 0) return;
    if (by_loss > 0 && by_waste > 0) by_loss *= 0.7F, by_waste *= 0.7F;
    for (int32_t at = 0; at < choices->count; at++)
        odds[at] *= decay(by_loss * loss[at] + by_waste * waste[at]);
    for (int32_t row = 0; row < listing->item_rows; row++)
        if (skip[row] > 0)
            skip[row] = skip[row] * decay(by_loss * (float)listing->skip[row] * unit) + TINY;
}

double odds_balance(struct budget *budget, const struct listing *listing, const int32_t *supply,
                    const int32_t *degree, struct choices *choices, int sweeps) {
    budget_mark mark = budget_take_mark(budget);
    float *loss = BUDGET_RAW(budget, float, 2 * (int64_t)choices->count),
          *waste = loss + choices->count;
    struct index index;
    double imbalance = 0;
    if (loss && build_index(budget, listing, degree, choices, &index)) {
        int32_t total = index.end[listing->row_count - 1];
        float loss_unit = 1 / ((float)listing->gap + 1),
              waste_unit = 1 / ((float)listing->most_waste + 1);
        for (int32_t at = 0; at < choices->count; at++) {
            loss[at] = (float)listing->options[choices->options[at]].loss * loss_unit;
            waste[at] = (float)listing->options[choices->options[at]].waste * waste_unit;
        }
        for (int sweep = 0;
             sweep < sweeps && !budget_spend(budget, 2 * (int64_t)total + 3 * choices->count +
                                                         6 * listing->row_count);
             sweep++) {
            if (sweep > 0) penalise(listing, choices, loss, waste);
            imbalance = 0;
            for (int32_t row = 0; row < listing->row_count; row++) {
                float none = 0, *skip = row < listing->item_rows ? &choices->skip_odds[row] : &none;
                if (degree[row] > 0)
                    imbalance +=
                        scale_row(&index, total, row, (float)supply[row], choices->odds, skip);
                else if (*skip > 0)
                    *skip = (float)supply[row];
            }
            if (sweep > 0 && imbalance < 0.05) break;
        }
    }
    budget_release(budget, mark);
    return imbalance;
}
