#include "search/analytic_center.h"

#include <math.h>
#include <string.h>

#define MOST_PRICE 0x1p52

bool analytic_center_open(const struct partial_cover *cover, struct analytic_center *center) {
    struct budget *budget = cover->budget;
    int64_t rows = cover->row_count;
    *center = (struct analytic_center){
        .order = BUDGET_RAW(budget, sort_slot, 2 * rows),
        .place_of = BUDGET_RAW(budget, int32_t, rows),
        .prices = BUDGET_RAW(budget, int64_t, rows),
        .total = BUDGET_NEW(budget, double, rows),
        .factor = 1,
        .moves = BUDGET_RAW(budget, struct center_move, cover->candidate_count)};
    return !budget_stopped(budget) && cholesky_open(budget, cover->row_count, &center->normal);
}

static void reprice(struct analytic_center *center, struct partial_cover *cover) {
    for (int32_t row = 0; row < cover->row_count; row++)
        center->total[row] += (double)center->prices[row] / center->factor;
    center->factor *= partial_cover_reprice(cover, center->prices);
}

/* Moves away from the boundary, by the same price on every row. */
static void lift(struct analytic_center *center, struct partial_cover *cover) {
    double left = 0;
    for (int32_t row = 0; row < cover->row_count; row++) left += cover->left[row];
    int64_t price = (int64_t)fmin(MOST_PRICE, 1 + tuning.center_lift * (double)cover->gap / left);
    for (int32_t row = 0; row < cover->row_count; row++) center->prices[row] = price;
    reprice(center, cover);
}

/* Rows with few choices come first, which keeps the factor sparse. */
static void place_rows(struct analytic_center *center, const struct partial_cover *cover) {
    int32_t places = 0;
    for (int32_t row = 0; row < cover->row_count; row++) {
        center->prices[row] = cover->choices[row];
        if (cover->left[row] > 0) center->order[places++] = (sort_slot)row;
    }
    sort_by_size(center->order, center->order + places, places, center->prices);
    cholesky_clear(&center->normal, places);
    for (int32_t place = 0; place < places; place++) {
        int32_t row = sort_entry(center->order[place]);
        center->place_of[row] = place;
        center->normal.side[place] = -cover->left[row];
    }
}

static double loss_of(const struct candidate *candidate) { return (double)candidate->loss + 1; }

static double weight_of(const struct partial_cover *cover, const struct candidate *candidate) {
    return (double)min64(candidate->loss, cover->gap) + 1 + tuning.center_evenness * (double)cover->gap;
}

static void add_to_equations(const struct analytic_center *center,
                             struct candidate *candidate, double aim) {
    double scaling = candidate->level / loss_of(candidate);
 candidate->scaling = (float)scaling;
    for (const struct pick *entry = candidate->entries;
         entry < candidate->entries + candidate->entry_count; entry++) {
        int32_t place = center->place_of[entry->item];
        center->normal.side[place] += aim * entry->copies;
        for (const struct pick *other = candidate->entries; other <= entry; other++) {
            int32_t across = center->place_of[other->item];
            cholesky_line(&center->normal, min32(place, across))[max32(place, across)] +=
                scaling * entry->copies * other->copies;
        }
    }
}

/* The normal equations, for levels whose products with the losses share out the gap by weight. */
static bool find_direction(struct analytic_center *center, const struct partial_cover *cover) {
    double total = 0;
    place_rows(center, cover);
    for (int32_t number = 0; number < cover->candidate_count; number++)
        total += weight_of(cover, &cover->candidates[number]);
    double share = tuning.center_gap_share * (double)(cover->gap + 1) / total;
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        struct candidate *candidate = &cover->candidates[number];
        double aim = share * weight_of(cover, candidate) / loss_of(candidate);
        if (candidate->level <= 0) candidate->level = (float)fmin(aim, 1);
        center->moves[number].level = aim - candidate->level;
        add_to_equations(center, candidate, aim);
    }
    if (!cholesky_factor(&center->normal)) return false;
    cholesky_solve(&center->normal);
    return !budget_spend(cover->budget, 40 * (int64_t)cover->candidate_count);
}

/* How much of the moves keeps all losses, and all levels, positive. */
static struct center_move find_moves(const struct analytic_center *center,
                                     const struct partial_cover *cover) {
    struct center_move fall = {tuning.center_step, tuning.center_step};
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        const struct candidate *candidate = &cover->candidates[number];
        double change = 0;
        for (int32_t at = 0; at < candidate->entry_count; at++)
            change += center->normal.side[center->place_of[candidate->entries[at].item]] *
                      candidate->entries[at].copies;
        change /= loss_of(candidate);
        double rise = center->moves[number].level = center->moves[number].level / candidate->level - change;
        if (-change > fall.loss) fall.loss = -change;
        if (-rise > fall.level) fall.level = -rise;
    }
    return (struct center_move){tuning.center_step / fall.loss, tuning.center_step / fall.level};
}

/* Equations with no solution give a huge direction, and a little of it makes the gap negative. False
 * if it is not finite. */
static bool set_prices(const struct analytic_center *center,
                       double length) {
    double size = 1;
    for (int32_t place = 0; place < center->normal.size; place++)
        size += fabs(center->normal.side[place]);
    if (!isfinite(size)) return false;
    length = fmin(length, MOST_PRICE / size);
    for (int32_t place = 0; place < center->normal.size; place++)
        center->prices[sort_entry(center->order[place])] =
            (int64_t)(length * center->normal.side[place]) + 1;
    return true;
}

/* Returns the share of the whole step that the levels took, or 0 if there was no direction. */
static double step(struct analytic_center *center, struct partial_cover *cover) {
    COUNT(cover->budget, newton_steps, 1);
    if (!find_direction(center, cover)) return 0;
    struct center_move length = find_moves(center, cover);
    if (!set_prices(center, length.loss)) return 0;
    for (int32_t number = 0; number < cover->candidate_count; number++)
        cover->candidates[number].level *= (float)(1 + length.level * center->moves[number].level);
    reprice(center, cover);
    return length.level;
}

bool analytic_center_approach(struct analytic_center *center, struct partial_cover *cover) {
    bool open = partial_cover_propagate(cover), central = false;
    if (open && cover->candidate_count > 0) lift(center, cover);
    for (int steps = 0; open && cover->candidate_count > 0 && !central; steps++) {
        int32_t before = cover->candidate_count;
        double length = step(center, cover);
        open = partial_cover_propagate(cover);
        central = length <= 0 || steps >= tuning.center_steps ||
                  (length >= tuning.central_step &&
                   before - cover->candidate_count <= tuning.central_drop * before);
    }
    return open;
}

double analytic_center_leeway(const struct analytic_center *center, const struct partial_cover *cover,
                              int32_t row, int32_t other) {
    double unhindered = 0;
    cholesky_clear_side(&center->normal);
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        const struct candidate *candidate = &cover->candidates[number];
        if (!candidate_joins(candidate, row, other)) continue;
        unhindered += candidate->scaling;
        for (int32_t at = 0; at < candidate->entry_count; at++)
            center->normal.side[center->place_of[candidate->entries[at].item]] +=
                (double)candidate->scaling * candidate->entries[at].copies;
    }
    budget_spend(cover->budget, 4 * (int64_t)cover->candidate_count);
    return fmax(unhindered - cholesky_measure(&center->normal), 1e-3 * unhindered);
}

void analytic_center_estimate(struct analytic_center *center, struct partial_cover *cover) {
    double least_gap = tuning.estimate_fall * (double)cover->gap;
    memset(cover->choices, 0, (size_t)cover->row_count * sizeof *cover->choices);
    lift(center, cover);
    for (int steps = 0; steps < tuning.estimate_steps && (double)cover->gap > least_gap * center->factor; steps++) {
        double length = step(center, cover);
        if (length <= 0 || length >= 1) return;
    }
}
