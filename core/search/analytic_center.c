#include "search/analytic_center.h"

#include <math.h>
#include <string.h>

#define MOST_PRICE 0x1p52
#define LEAST_LEEWAY 1e-3

struct step_lengths {
    double loss, level;
};

bool analytic_center_open(const struct partial_cover *cover, struct analytic_center *center) {
    struct budget *budget = cover->budget;
    int64_t rows = cover->row_count;
    *center = (struct analytic_center){.order = BUDGET_RAW(budget, sort_slot, 2 * rows),
                                       .place_of = BUDGET_RAW(budget, int32_t, rows),
                                       .prices = BUDGET_RAW(budget, int64_t, rows),
                                       .moves = BUDGET_RAW(budget, double, cover->candidate_count)};
    return !budget_stopped(budget) && cholesky_open(budget, cover->row_count, &center->normal);
}

/* The same price on every row moves away from the boundary. */
static void propose_lift(const struct analytic_center *center, const struct partial_cover *cover) {
    double left = 0;
    for (int32_t row = 0; row < cover->row_count; row++) left += cover->left[row];
    int64_t price = (int64_t)fmin(MOST_PRICE, 1 + tuning.center_lift * (double)cover->gap / left);
    for (int32_t row = 0; row < cover->row_count; row++) center->prices[row] = price;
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
    return (double)min64(candidate->loss, cover->gap) + 1 +
           tuning.center_evenness * (double)cover->gap;
}

static void add_to_equations(const struct analytic_center *center, struct candidate *candidate,
                             double aim) {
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
        center->moves[number] = aim - candidate->level;
        add_to_equations(center, candidate, aim);
        if (budget_spend(cover->budget, 25 + candidate->entry_count * candidate->entry_count))
            return false;
    }
    if (!cholesky_factor(&center->normal)) return false;
    cholesky_solve(&center->normal);
    return true;
}

/* Makes each move relative to its level. Returns how much of the step keeps all losses, and all
 * levels, positive. */
static struct step_lengths find_moves(const struct analytic_center *center,
                                      const struct partial_cover *cover) {
    struct step_lengths fall = {tuning.center_step, tuning.center_step};
    for (int32_t number = 0; number < cover->candidate_count; number++) {
        const struct candidate *candidate = &cover->candidates[number];
        double change = 0;
        for (int32_t at = 0; at < candidate->entry_count; at++)
            change += center->normal.side[center->place_of[candidate->entries[at].item]] *
                      candidate->entries[at].copies;
        change /= loss_of(candidate);
        double rise = center->moves[number] / candidate->level - change;
        center->moves[number] = rise;
        if (-change > fall.loss) fall.loss = -change;
        if (-rise > fall.level) fall.level = -rise;
    }
    return (struct step_lengths){tuning.center_step / fall.loss, tuning.center_step / fall.level};
}

/* Equations with no solution give a huge direction, and a little of it makes the gap negative.
 * False if it is not finite. */
static bool set_prices(const struct analytic_center *center, double length) {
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

/* Moves the levels and sets the prices. Returns the share of the whole step that the levels took,
 * or 0 if there are no prices. */
static double propose_step(struct analytic_center *center, const struct partial_cover *cover) {
    COUNT(cover->budget, newton_steps, 1);
    if (!find_direction(center, cover)) return 0;
    struct step_lengths length = find_moves(center, cover);
    if (!set_prices(center, length.loss)) return 0;
    for (int32_t number = 0; number < cover->candidate_count; number++)
        cover->candidates[number].level *= (float)(1 + length.level * center->moves[number]);
    return length.level;
}

bool analytic_center_approach(struct analytic_center *center, struct partial_cover *cover) {
    if (!partial_cover_propagate(cover)) return false;
    if (cover->candidate_count == 0) return true;
    propose_lift(center, cover);
    partial_cover_reprice(cover, center->prices);
    for (int steps = 0; steps < tuning.center_steps && cover->candidate_count > 0; steps++) {
        int32_t before = cover->candidate_count;
        double length = propose_step(center, cover);
        if (!(length > 0)) break;
        partial_cover_reprice(cover, center->prices);
        if (!partial_cover_propagate(cover)) return false;
        if (length >= tuning.central_step &&
            before - cover->candidate_count <= tuning.central_drop * before)
            break;
    }
    return true;
}

double analytic_center_leeway(const struct analytic_center *center,
                              const struct partial_cover *cover, int32_t row, int32_t other) {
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
    return fmax(unhindered - cholesky_measure(&center->normal), LEAST_LEEWAY * unhindered);
}

/* It stops early if the gap collapses: the sample then has no mix, and the prices run off. */
double analytic_center_estimate(struct analytic_center *center, struct partial_cover *cover,
                                double *prices) {
    double factor = 1, length = 0, least_gap = tuning.estimate_fall * (double)cover->gap;
    memset(cover->choices, 0, (size_t)cover->row_count * sizeof *cover->choices);
    propose_lift(center, cover);
    for (int steps = 0;; steps++) {
        for (int32_t row = 0; row < cover->row_count; row++)
            prices[row] += (double)center->prices[row] / factor;
        factor *= partial_cover_reprice(cover, center->prices);
        double gap = (double)cover->gap / factor;
        if (steps == tuning.estimate_steps || gap <= least_gap || length >= 1) return gap;
        length = propose_step(center, cover);
        if (!(length > 0)) return gap;
    }
}
