/* A selection that can be packed soon has only a few flawed knapsacks left, so the search looks at
 * their number at doubling intervals, and gives up if it is large and no longer falling. */
#include "packing/local_search.h"

#include "packing/move.h"

static bool stalled(const struct layout *layout, int32_t flaws_before) {
    return layout->flawed_count > 0.7 * flaws_before &&
           layout->flawed_count >
               tuning.few_flaws + layout->start->group_count / tuning.groups_per_flaw;
}

static void search(struct budget *budget, struct layout *layout, int64_t deadline) {
    int32_t flaws = layout->flawed_count;
    int64_t next_review = tuning.moves_per_flaw * (int64_t)flaws;
    bool trading = tuning.use_trades && !selection_has_fillers(layout->selection);
    for (int64_t moves = 1; !layout_packed(layout) && budget->work < deadline; moves++) {
        COUNT(budget, local_search_moves, 1);
        bool trade = trading && layout->spare_count > 0 && moves % tuning.moves_per_trade == 0;
        if (budget_spend(budget, trade ? move_trade(layout) : move_refill(layout))) return;
        if (moves < next_review) continue;
        if (stalled(layout, flaws)) return;
        flaws = layout->flawed_count;
        next_review *= 2;
    }
}

void local_search(struct budget *budget, const struct residual *start,
                  const struct selection *selection, struct residual *residual,
                  int64_t work_limit) {
    budget_mark mark = budget_take_mark(budget);
    struct layout layout;
    if (layout_open(budget, start, selection, residual, &layout)) {
        search(budget, &layout, budget->work + work_limit);
        layout_write(&layout, residual);
    }
    budget_release(budget, mark);
}
