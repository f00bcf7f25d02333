#include "search/count.h"

/* Takes the obligatory pieces, and then the lightest others, while pieces and room last. */
struct light_fill {
    sort_slot *order;
    int32_t pieces;
    int64_t room, last_weight, next_weight;
};

static bool fill_lightly(struct budget *budget, const struct scope *scope,
                         struct light_fill *fill) {
    const struct problem *problem = scope->problem;
    *fill = (struct light_fill){BUDGET_RAW(budget, sort_slot, 2 * (int64_t)problem->item_count),
                                .room = scope->total_room, .next_weight = INT64_MAX};
    if (!fill->order) return false;
    for (int32_t item = 0; item < problem->item_count; item++) {
        fill->order[item] = (sort_slot)item;
        fill->pieces += scope->least[item];
        fill->room -= scope->least[item] * problem->weight[item];
    }
    sort_by_size(fill->order, fill->order + problem->item_count, problem->item_count,
                 problem->weight);
    for (int32_t at = 0; at < problem->item_count && fill->next_weight == INT64_MAX; at++) {
        int32_t item = sort_entry(fill->order[at]), open = scope->most[item] - scope->least[item];
        int64_t weight = problem->weight[item];
        int32_t copies = (int32_t)max64(
            0, min64(min32(open, scope->pieces_left - fill->pieces), fill->room / weight));
        fill->pieces += copies;
        fill->room -= copies * weight;
        if (copies > 0) fill->last_weight = weight;
        if (copies < open) fill->next_weight = weight;
    }
    return true;
}

int32_t count_most_pieces(struct budget *budget, const struct scope *scope) {
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    int32_t pieces = fill_lightly(budget, scope, &fill) ? fill.pieces : scope->problem->piece_count;
    budget_release(budget, mark);
    return pieces;
}

int64_t count_narrow(struct budget *budget, struct scope *scope) {
    const struct problem *problem = scope->problem;
    budget_mark mark = budget_take_mark(budget);
    struct light_fill fill;
    bool filled = scope->counted && fill_lightly(budget, scope, &fill);
    budget_release(budget, mark);
    if (!filled) return scope->pieces_left < 0 ? -1 : scope->total_room;
    if (fill.room < 0 || fill.pieces != scope->pieces_left) return -1;
    for (int32_t item = 0; item < problem->item_count; item++) {
        if (problem->weight[item] - fill.last_weight > fill.room)
            scope->most[item] = scope->least[item];
        else if (fill.next_weight - problem->weight[item] > fill.room)
            scope->least[item] = scope->most[item];
    }
    return fill.room;
}
