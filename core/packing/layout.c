#include "packing/layout.h"

/* Urges are logarithms of odds: a sound knapsack is worth much, and more so with few copies in it.
 */
#define FIRST_KNAPSACK_URGE 7.0F
#define FIRST_COPY_URGE (-0.5F)

static int32_t roomiest(const struct layout *layout) {
    int32_t best = layout->flawed[0];
    for (int32_t at = 1; at < layout->flawed_count; at++)
        if (layout->knapsacks[layout->flawed[at]].room > layout->knapsacks[best].room)
            best = layout->flawed[at];
    return best;
}

static void load_placed(struct layout *layout, const struct residual *partial) {
    const struct residual *start = layout->start;
    const struct selection *selection = layout->selection;
    for (int32_t item = 0; item < start->problem->item_count; item++)
        for (int32_t nth = 0; nth < start->most[item]; nth++) {
            int32_t copy = start->problem->first_copy[item] + start->placed[item] + nth;
            bool spare = selection_has_fillers(selection) ? selection_is_filler(selection, item)
                                                          : nth >= selection->copies[item];
            layout->copies[copy] = (struct layout_copy){item, NONE, FIRST_COPY_URGE};
            if (partial->packing[copy] != UNPACKED)
                layout_put(layout, copy, partial->packing[copy]);
            else if (spare)
                layout->spares[layout->spare_count++] = copy;
        }
}

static void load_left_over(struct layout *layout, const struct residual *partial) {
    const struct residual *start = layout->start;
    for (int32_t item = 0; item < start->problem->item_count; item++) {
        if (selection_is_filler(layout->selection, item)) continue;
        int32_t end = start->placed[item] + layout->selection->copies[item];
        for (int32_t nth = partial->placed[item]; nth < end; nth++)
            layout_put(layout, start->problem->first_copy[item] + nth, roomiest(layout));
    }
}

bool layout_open(struct budget *budget, const struct residual *start,
                 const struct selection *selection, const struct residual *partial,
                 struct layout *layout) {
    const struct problem *problem = start->problem;
    *layout = (struct layout){
        .start = start,
        .selection = selection,
        .copies = BUDGET_RAW(budget, struct layout_copy, problem->copy_count),
        .knapsacks = BUDGET_RAW(budget, struct layout_knapsack, problem->knapsack_count),
        .flawed = BUDGET_RAW(budget, int32_t, problem->knapsack_count),
        .spares = BUDGET_RAW(budget, int32_t, problem->copy_count),
        .slack = selection->most_waste,
        .excess = start->total_room - selection->most_waste,
        .random = (uint64_t)budget->work << 20};
    if (budget_spend(budget, 10 * (int64_t)problem->copy_count)) return false;

    int32_t knapsacks = residual_open_knapsacks(start);
    for (int32_t at = 0; at < knapsacks; at++) {
        int32_t knapsack = layout->flawed[layout->flawed_count++] =
            sort_entry(start->knapsacks[at]);
        layout->knapsacks[knapsack] =
            (struct layout_knapsack){start->room[knapsack], NONE, 0, at, FIRST_KNAPSACK_URGE};
    }
    load_placed(layout, partial);
    for (int32_t at = 0; at < knapsacks && layout->flawed_count > 1; at++) {
        int32_t knapsack = sort_entry(start->knapsacks[at]);
        if (layout->knapsacks[knapsack].room <= selection->most_waste / knapsacks)
            layout_set_flawed(layout, knapsack, false);
    }
    load_left_over(layout, partial);
    return true;
}

void layout_write(const struct layout *layout, struct residual *residual) {
    const struct residual *start = layout->start;
    residual_assign(residual, start);
    for (int32_t at = 0; at < residual_open_knapsacks(start); at++) {
        int32_t knapsack = sort_entry(start->knapsacks[at]),
                copy = layout->knapsacks[knapsack].first;
        for (; copy != NONE; copy = layout->copies[copy].next)
            if (layout_weight(layout, copy) <= residual->room[knapsack])
                residual_place(residual, layout->copies[copy].item, 1, knapsack);
    }
}
