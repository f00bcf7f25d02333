#include "packing/layout.h"

/* Urges are logarithms of odds: a sound bin is worth much, and more so with few pieces in it. */
#define FIRST_BIN_URGE 7.0F
#define FIRST_PIECE_URGE (-0.5F)

static int32_t roomiest(const struct layout *layout) {
    int32_t best = layout->flawed[0];
    for (int32_t at = 1; at < layout->flawed_count; at++)
        if (layout->bins[layout->flawed[at]].room > layout->bins[best].room)
            best = layout->flawed[at];
    return best;
}

static void load_placed(struct layout *layout, const struct scope *partial) {
    const struct scope *start = layout->start;
    const struct choice *choice = layout->choice;
    for (int32_t item = 0; item < start->problem->item_count; item++)
        for (int32_t copy = 0; copy < start->most[item]; copy++) {
            int32_t piece = start->problem->first_piece[item] + start->placed[item] + copy;
            bool spare = choice_has_fillers(choice) ? choice_is_filler(choice, item)
                                                    : copy >= choice->copies[item];
            layout->pieces[piece] = (struct layout_piece){item, NONE, FIRST_PIECE_URGE};
            if (partial->packing[piece] != UNPACKED)
                layout_put(layout, piece, partial->packing[piece]);
            else if (spare)
                layout->spares[layout->spare_count++] = piece;
        }
}

static void load_left_over(struct layout *layout, const struct scope *partial) {
    const struct scope *start = layout->start;
    for (int32_t item = 0; item < start->problem->item_count; item++) {
        if (choice_is_filler(layout->choice, item)) continue;
        int32_t end = start->placed[item] + layout->choice->copies[item];
        for (int32_t copy = partial->placed[item]; copy < end; copy++)
            layout_put(layout, start->problem->first_piece[item] + copy, roomiest(layout));
    }
}

bool layout_open(struct budget *budget, const struct scope *start, const struct choice *choice,
                 const struct scope *partial, struct layout *layout) {
    const struct problem *problem = start->problem;
    *layout =
        (struct layout){.start = start,
                        .choice = choice,
                        .pieces = BUDGET_RAW(budget, struct layout_piece, problem->piece_count),
                        .bins = BUDGET_RAW(budget, struct layout_bin, problem->bin_count),
                        .flawed = BUDGET_RAW(budget, int32_t, problem->bin_count),
                        .spares = BUDGET_RAW(budget, int32_t, problem->piece_count),
                        .slack = choice->most_waste,
                        .excess = start->total_room - choice->most_waste,
                        .random = (uint64_t)budget->work << 20};
    if (budget_spend(budget, 10 * (int64_t)problem->piece_count)) return false;

    int32_t bins = scope_open_bins(start);
    for (int32_t at = 0; at < bins; at++) {
        int32_t bin = layout->flawed[layout->flawed_count++] = sort_entry(start->bins[at]);
        layout->bins[bin] = (struct layout_bin){start->room[bin], NONE, 0, at, FIRST_BIN_URGE};
    }
    load_placed(layout, partial);
    for (int32_t at = 0; at < bins && layout->flawed_count > 1; at++) {
        int32_t bin = sort_entry(start->bins[at]);
        if (layout->bins[bin].room <= choice->most_waste / bins)
            layout_set_flawed(layout, bin, false);
    }
    load_left_over(layout, partial);
    return true;
}

void layout_write(const struct layout *layout, struct scope *scope) {
    const struct scope *start = layout->start;
    scope_assign(scope, start);
    for (int32_t at = 0; at < scope_open_bins(start); at++) {
        int32_t bin = sort_entry(start->bins[at]), piece = layout->bins[bin].first;
        for (; piece != NONE; piece = layout->pieces[piece].next)
            if (layout_weight(layout, piece) <= scope->room[bin])
                scope_place(scope, layout->pieces[piece].item, 1, bin);
    }
}
