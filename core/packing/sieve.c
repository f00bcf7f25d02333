/* Charge each item a toll, and refund it to the options that use the item. A cover then loses at
 * least the tolls plus the cheapest option of each group, whatever the tolls are; subgradient steps
 * look for tolls that push this past the loss that is left. Waste is limited in the same way, but
 * without tolls. */
#include "packing/sieve.h"

#include <string.h>

#define MOMENTUM 0.6F

bool sieve_open(struct budget *budget, const struct listing *listing, const int32_t *supply,
                struct sieve *sieve) {
    int32_t rows = listing->row_count;
    *sieve = (struct sieve){budget,
                            listing,
                            supply,
                            .degree = BUDGET_RAW(budget, int32_t, rows),
                            .cost = BUDGET_RAW(budget, int64_t, listing->option_count),
                            .least_cost = BUDGET_RAW(budget, int64_t, rows),
                            .least_waste = BUDGET_RAW(budget, int64_t, rows),
                            .cheapest = BUDGET_RAW(budget, int32_t, rows),
                            .best_tolls = BUDGET_RAW(budget, int64_t, rows),
                            .most_toll = INT64_MAX / 8 / (listing->scope->problem->piece_count + 1),
                            .direction = BUDGET_RAW(budget, float, rows),
                            .excess = BUDGET_RAW(budget, float, rows)};
    return sieve->degree && sieve->cost && sieve->least_cost && sieve->least_waste &&
           sieve->cheapest && sieve->best_tolls && sieve->direction && sieve->excess;
}

static void survey(struct sieve *sieve, const struct shortlist *list) {
    const struct listing *listing = sieve->listing;
    memset(sieve->degree, 0, (size_t)listing->row_count * sizeof *sieve->degree);
    for (int32_t row = listing->item_rows; row < listing->row_count; row++)
        sieve->least_waste[row] = INT64_MAX;
    for (int32_t at = 0; at < list->count; at++) {
        const struct option *option = &listing->options[list->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        int32_t row = option->group_row;
        sieve->degree[row]++;
        sieve->least_waste[row] = min64(sieve->least_waste[row], option->waste);
        for (int32_t pick = 0; pick < option->pick_count; pick++) sieve->degree[picks[pick].item]++;
    }
    budget_spend(sieve->budget, 50 + 6 * (int64_t)list->count + listing->row_count);
}

/* The least that any cover loses, by these tolls. */
static wide least_loss(struct sieve *sieve, const struct shortlist *list) {
    const struct listing *listing = sieve->listing;
    for (int32_t row = listing->item_rows; row < listing->row_count; row++)
        sieve->least_cost[row] = INT64_MAX;
    for (int32_t at = 0; at < list->count; at++) {
        const struct option *option = &listing->options[list->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        int64_t cost = option->loss;
        for (int32_t pick = 0; pick < option->pick_count; pick++)
            cost -= picks[pick].copies * list->tolls[picks[pick].item];
        sieve->cost[at] = cost;
        bool cheaper = cost < sieve->least_cost[option->group_row];
        sieve->least_cost[option->group_row] =
            cheaper ? cost : sieve->least_cost[option->group_row];
        sieve->cheapest[option->group_row] =
            cheaper ? list->options[at] : sieve->cheapest[option->group_row];
    }
    wide loss = 0;
    for (int32_t row = 0; row < listing->item_rows; row++)
        loss +=
            (wide)sieve->supply[row] * (sieve->degree[row] ? list->tolls[row] : listing->skip[row]);
    for (int32_t row = listing->item_rows; row < listing->row_count; row++)
        loss += (wide)sieve->supply[row] * sieve->least_cost[row];
    budget_spend(sieve->budget, 50 + 5 * (int64_t)list->count + 2 * listing->row_count);
    return loss;
}

static bool move_tolls(struct sieve *sieve, struct shortlist *list, double distance, bool first) {
    const struct listing *listing = sieve->listing;
    float *excess = sieve->excess, *direction = sieve->direction, norm = 0;
    for (int32_t row = 0; row < listing->item_rows; row++)
        excess[row] = sieve->degree[row] ? (float)sieve->supply[row] : 0;
    for (int32_t row = listing->item_rows; row < listing->row_count; row++) {
        if (sieve->supply[row] == 0) continue;
        const struct option *option = &listing->options[sieve->cheapest[row]];
        const struct pick *picks = &listing->picks[option->first_pick];
        for (int32_t pick = 0; pick < option->pick_count; pick++)
            excess[picks[pick].item] -= (float)sieve->supply[row] * (float)picks[pick].copies;
    }
    for (int32_t row = 0; row < listing->item_rows; row++) {
        float way = first ? excess[row] : MOMENTUM * direction[row] + excess[row];
        direction[row] = way > 0 && list->tolls[row] == listing->skip[row] ? 0 : way;
        norm += direction[row] * direction[row];
    }
    if (norm < 0.1F) return false;
    double step = distance / norm, most = (double)sieve->most_toll;
    for (int32_t row = 0; row < listing->item_rows; row++) {
        double toll = (double)list->tolls[row] + step * direction[row];
        list->tolls[row] = min64((int64_t)(toll > most    ? most
                                           : toll < -most ? -most
                                                          : toll),
                                 listing->skip[row]);
    }
    return true;
}

static void drop_dear(struct sieve *sieve, struct shortlist *list, wide loss_slack,
                      wide waste_slack) {
    int64_t loss = loss_slack < INT64_MAX ? (int64_t)loss_slack : INT64_MAX,
            waste = (int64_t)waste_slack;
    int32_t kept = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct option *option = &sieve->listing->options[list->options[at]];
        int64_t cost = sieve->cost[at];
        sieve->cost[kept] = cost;
        list->options[kept] = list->options[at];
        kept += (cost - sieve->least_cost[option->group_row] <= loss) &
                (option->waste - sieve->least_waste[option->group_row] <= waste);
    }
    budget_spend(sieve->budget, 2 * (int64_t)list->count);
    list->count = kept;
}

/* Leaves the best tolls found in place. False if some proved that no cover is left. */
static bool raise_tolls(struct sieve *sieve, struct shortlist *list, int64_t loss_left, int steps,
                        wide *loss) {
    size_t bytes = (size_t)sieve->listing->item_rows * sizeof *list->tolls;
    double beyond = 0.3 * (double)sieve->listing->gap + 0.1 * (double)sieve->listing->scale;
    wide best = *loss;
    memcpy(sieve->best_tolls, list->tolls, bytes);
    for (int step = 0; step < steps; step++) {
        if (!move_tolls(sieve, list, (double)(loss_left - *loss) + beyond, step == 0)) break;
        *loss = least_loss(sieve, list);
        if (*loss > loss_left) return false;
        if (*loss <= best) continue;
        best = *loss;
        memcpy(sieve->best_tolls, list->tolls, bytes);
    }
    if (*loss < best) {
        memcpy(list->tolls, sieve->best_tolls, bytes);
        *loss = least_loss(sieve, list);
    }
    return true;
}

bool sieve_shake(struct sieve *sieve, struct shortlist *list, int64_t loss_left, int steps) {
    const struct listing *listing = sieve->listing;
    for (;; steps = 0) {
        int32_t before = list->count;
        survey(sieve, list);
        wide waste_slack = list->waste_left;
        for (int32_t row = listing->item_rows; row < listing->row_count; row++)
            waste_slack -= (wide)sieve->supply[row] * sieve->least_waste[row];
        if (waste_slack < 0) return false;
        wide loss = least_loss(sieve, list);
        if (loss > loss_left || (steps > 0 && !raise_tolls(sieve, list, loss_left, steps, &loss)))
            return false;
        drop_dear(sieve, list, loss_left - loss, waste_slack);
        if (list->count == before) return true;
    }
}
