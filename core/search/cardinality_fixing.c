#include "search/cardinality_fixing.h"

/* Takes the obligatory copies, and then the lightest others, while copies and room last. */
struct light_fill {
    sort_slot *order;
    int32_t count;
    int64_t room, last_weight, next_weight;
};

static bool fill_lightly(struct budget *budget, const struct residual *residual,
                         struct light_fill *fill) {
    const struct problem *problem = residual->problem;
    *fill = (struct light_fill){BUDGET_RAW(budget, sort_slot, 2 * (int64_t)problem->item_count),
                                .room = residual->total_room, .next_weight = INT64_MAX};
    if (!fill->order) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        fill->order[item] = (sort_slot)item;
        fill->count += residual->least[item];
        fill->room -= residual->least[item] * problem->weight[item];
    }
    sort_by_size(fill->order, fill->order + problem->item_count, problem->item_count,
                 problem->weight);
    for (int32_t at = 0; at < problem->item_count && fill->next_weight == INT64_MAX; at++) {
        int32_t item = sort_entry(fill->order[at]),
                open = residual->most[item] - residual->least[item];
        int64_t weight = problem->weight[item];
        int32_t copies = (int32_t)max64(
            0, min64(min32(open, residual->copies_left - fill->count), fill->room / weight));
        fill->count += copies;
        fill->room -= copies * weight;
        if (copies > 0) fill->last_weight = weight;
        if (copies < open) fill->next_weight = weight;
    }
    return true;
}

int32_t cardinality_most(struct budget *budget, const struct residual *residual) {
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    int32_t count =
        fill_lightly(budget, residual, &fill) ? fill.count : residual->problem->copy_count;
    budget_release(budget, mark);
    return count;
}

int64_t cardinality_fix(struct budget *budget, struct residual *residual) {
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    bool filled = residual->counted && fill_lightly(budget, residual, &fill);
    budget_release(budget, mark);
    if (!filled) return residual->copies_left < 0 ? -1 : residual->total_room;
    if (fill.room < 0 || fill.count != residual->copies_left) return -1;
    for (int32_t item = 0; item < problem->item_count; item++) {
        int32_t open = residual->most[item] - residual->least[item];
        if (problem->weight[item] - fill.last_weight > fill.room)
            residual->most[item] = residual->least[item];
        else if (fill.next_weight - problem->weight[item] > fill.room)
            residual->least[item] = residual->most[item];
        COUNT(budget, cardinality_fixings, open - (residual->most[item] - residual->least[item]));
    }
    return fill.room;
}
