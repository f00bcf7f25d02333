/* Charge each item a multiplier, and refund it to the patterns that use the item. A cover then
 * loses at least the multipliers plus the cheapest pattern of each group, whatever the multipliers
 * are; subgradient steps look for multipliers that push this past the loss that is left. Waste is
 * limited in the same way, but without multipliers. */
#include "search/lagrangian_fixing.h"

#include <string.h>

bool lagrangian_fixing_open(struct budget *budget, const struct enumeration *enumeration,
                            const int32_t *supply, struct lagrangian_fixing *fixing) {
    int32_t rows = enumeration->row_count;
    *fixing = (struct lagrangian_fixing){
        budget,
        enumeration,
        supply,
        .degree = BUDGET_RAW(budget, int32_t, rows),
        .cost = BUDGET_RAW(budget, int64_t, enumeration->pattern_count),
        .least_cost = BUDGET_RAW(budget, int64_t, rows),
        .least_waste = BUDGET_RAW(budget, int64_t, rows),
        .cheapest = BUDGET_RAW(budget, int32_t, rows),
        .best_multipliers = BUDGET_RAW(budget, int64_t, rows),
        .most_multiplier = INT64_MAX / 8 / (enumeration->residual->problem->copy_count + 1),
        .direction = BUDGET_RAW(budget, float, rows),
        .excess = BUDGET_RAW(budget, float, rows)};
    return fixing->degree && fixing->cost && fixing->least_cost && fixing->least_waste &&
           fixing->cheapest && fixing->best_multipliers && fixing->direction && fixing->excess;
}

static void survey(struct lagrangian_fixing *fixing, const struct shortlist *list) {
    const struct enumeration *enumeration = fixing->enumeration;
    memset(fixing->degree, 0, (size_t)enumeration->row_count * sizeof *fixing->degree);
    for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++)
        fixing->least_waste[row] = INT64_MAX;
    for (int32_t at = 0; at < list->count; at++) {
        const struct pattern *pattern = &enumeration->patterns[list->patterns[at]];
        const struct pick *picks = &enumeration->picks[pattern->first_pick];
        int32_t row = pattern->group_row;
        fixing->degree[row]++;
        fixing->least_waste[row] = min64(fixing->least_waste[row], pattern->waste);
        for (int32_t pick = 0; pick < pattern->pick_count; pick++)
            fixing->degree[picks[pick].item]++;
    }
    budget_spend(fixing->budget, 50 + 6 * (int64_t)list->count + enumeration->row_count);
}

/* The least that any cover loses, by these multipliers. */
static wide least_loss(struct lagrangian_fixing *fixing, const struct shortlist *list) {
    const struct enumeration *enumeration = fixing->enumeration;
    for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++)
        fixing->least_cost[row] = INT64_MAX;
    for (int32_t at = 0; at < list->count; at++) {
        const struct pattern *pattern = &enumeration->patterns[list->patterns[at]];
        const struct pick *picks = &enumeration->picks[pattern->first_pick];
        int64_t cost = pattern->loss;
        for (int32_t pick = 0; pick < pattern->pick_count; pick++)
            cost -= picks[pick].copies * list->multipliers[picks[pick].item];
        fixing->cost[at] = cost;
        bool cheaper = cost < fixing->least_cost[pattern->group_row];
        fixing->least_cost[pattern->group_row] =
            cheaper ? cost : fixing->least_cost[pattern->group_row];
        fixing->cheapest[pattern->group_row] =
            cheaper ? list->patterns[at] : fixing->cheapest[pattern->group_row];
    }
    wide loss = 0;
    for (int32_t row = 0; row < enumeration->item_rows; row++)
        loss += (wide)fixing->supply[row] *
                (fixing->degree[row] ? list->multipliers[row] : enumeration->skip[row]);
    for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++)
        loss += (wide)fixing->supply[row] * fixing->least_cost[row];
    budget_spend(fixing->budget, 50 + 5 * (int64_t)list->count + 2 * enumeration->row_count);
    return loss;
}

static bool move_multipliers(struct lagrangian_fixing *fixing, struct shortlist *list,
                             double distance, bool first) {
    const struct enumeration *enumeration = fixing->enumeration;
    float *excess = fixing->excess, *direction = fixing->direction, norm = 0;
    for (int32_t row = 0; row < enumeration->item_rows; row++)
        excess[row] = fixing->degree[row] ? (float)fixing->supply[row] : 0;
    for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++) {
        if (fixing->supply[row] == 0) continue;
        const struct pattern *pattern = &enumeration->patterns[fixing->cheapest[row]];
        const struct pick *picks = &enumeration->picks[pattern->first_pick];
        for (int32_t pick = 0; pick < pattern->pick_count; pick++)
            excess[picks[pick].item] -= (float)fixing->supply[row] * (float)picks[pick].copies;
    }
    for (int32_t row = 0; row < enumeration->item_rows; row++) {
        float way = first ? excess[row] : tuning.cover_momentum * direction[row] + excess[row];
        direction[row] = way > 0 && list->multipliers[row] == enumeration->skip[row] ? 0 : way;
        norm += direction[row] * direction[row];
    }
    if (norm < 0.1F) return false;
    double step = distance / norm, most = (double)fixing->most_multiplier;
    for (int32_t row = 0; row < enumeration->item_rows; row++) {
        double multiplier = (double)list->multipliers[row] + step * direction[row];
        list->multipliers[row] = min64((int64_t)(multiplier > most    ? most
                                                 : multiplier < -most ? -most
                                                                      : multiplier),
                                       enumeration->skip[row]);
    }
    return true;
}

static void drop_dear(struct lagrangian_fixing *fixing, struct shortlist *list, wide loss_slack,
                      wide waste_slack) {
    int64_t loss = loss_slack < INT64_MAX ? (int64_t)loss_slack : INT64_MAX,
            waste = (int64_t)waste_slack;
    int32_t kept = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct pattern *pattern = &fixing->enumeration->patterns[list->patterns[at]];
        int64_t cost = fixing->cost[at];
        fixing->cost[kept] = cost;
        list->patterns[kept] = list->patterns[at];
        kept += (cost - fixing->least_cost[pattern->group_row] <= loss) &
                (pattern->waste - fixing->least_waste[pattern->group_row] <= waste);
    }
    budget_spend(fixing->budget, 2 * (int64_t)list->count);
    list->count = kept;
}

/* Leaves the best multipliers found in place. False if some proved that no cover is left. */
static bool raise_multipliers(struct lagrangian_fixing *fixing, struct shortlist *list,
                              int64_t loss_left, int steps, wide *loss) {
    size_t bytes = (size_t)fixing->enumeration->item_rows * sizeof *list->multipliers;
    double beyond =
        0.3 * (double)fixing->enumeration->gap + 0.1 * (double)fixing->enumeration->scale;
    wide best = *loss;
    memcpy(fixing->best_multipliers, list->multipliers, bytes);
    for (int step = 0; step < steps; step++) {
        if (!move_multipliers(fixing, list, (double)(loss_left - *loss) + beyond, step == 0)) break;
        *loss = least_loss(fixing, list);
        if (*loss > loss_left) return false;
        if (*loss <= best) continue;
        best = *loss;
        memcpy(fixing->best_multipliers, list->multipliers, bytes);
    }
    if (*loss < best) {
        memcpy(list->multipliers, fixing->best_multipliers, bytes);
        *loss = least_loss(fixing, list);
    }
    return true;
}

bool lagrangian_fix(struct lagrangian_fixing *fixing, struct shortlist *list, int64_t loss_left,
                    int steps) {
    const struct enumeration *enumeration = fixing->enumeration;
    for (;; steps = 0) {
        int32_t before = list->count;
        survey(fixing, list);
        wide waste_slack = list->waste_left;
        for (int32_t row = enumeration->item_rows; row < enumeration->row_count; row++)
            waste_slack -= (wide)fixing->supply[row] * fixing->least_waste[row];
        if (waste_slack < 0) return false;
        wide loss = least_loss(fixing, list);
        if (loss > loss_left ||
            (steps > 0 && !raise_multipliers(fixing, list, loss_left, steps, &loss)))
            return false;
        drop_dear(fixing, list, loss_left - loss, waste_slack);
        if (list->count == before) return true;
    }
}
