#include "knapsack/window.h"

static bool allows_any(const struct core *core, int64_t first, int64_t end) {
    int64_t position = first;
    while (position < end && !core_allows(core, core_flip_at(core, position))) position++;
    budget_spend(core->meter.budget, 10 + 3 * (position - first));
    return position < end;
}

/* Whether even the lightest bundle would lose too much at the density of this one: then so does
 * every bundle further out. A shortcut for large knapsacks, in floating point with a wide margin.
 */
static bool rules_out_the_rest(const struct core *core, int64_t position) {
    const struct relaxation *linear = &core->linear;
    struct bundle flip = core_flip_at(core, position);
    if (position % 16 != 0) return false;
    wide loss = relaxation_loss(linear, flip);
    wide gap = linear->scaled_bound - (wide)core->goal * linear->rate_weight;
    return (double)loss * (double)core->problem->lightest >
           1.01 * (double)gap * (double)max64(flip.weight, -flip.weight);
}

static void skip_sparser(const struct core *core, struct window *window) {
    struct partial_sort order = core->problem->order;
    while (window->end < order.bundles.count && !budget_stopped(core->meter.budget)) {
        int64_t first = window->end, end = partial_sort_run_end(order, first);
        if (!allows_any(core, first, end))
            window->end = rules_out_the_rest(core, first) ? order.bundles.count : end;
        else if (end - first > 1)
            partial_sort_refine(core->meter.budget, order, first, end);
        else
            return;
    }
}

static void skip_denser(const struct core *core, struct window *window) {
    struct partial_sort order = core->problem->order;
    while (window->first > 0 && !budget_stopped(core->meter.budget)) {
        int64_t end = window->first, first = partial_sort_run_start(order, end);
        if (!allows_any(core, first, end))
            window->first = rules_out_the_rest(core, first) ? 0 : first;
        else if (end - first > 1)
            partial_sort_refine(core->meter.budget, order, first, end);
        else
            return;
    }
}

void window_skip(const struct core *core, struct window *window) {
    skip_sparser(core, window);
    skip_denser(core, window);
}

bool window_next(const struct core *core, struct window *window, struct bundle *flip) {
    window_skip(core, window);
    bool can_add = window->end < core->problem->order.bundles.count;
    bool can_remove = window->first > 0;
    if (!can_add && !can_remove) return false;
    bool adds = can_add && (window->adds_next || !can_remove);
    *flip = core_flip_at(core, adds ? window->end++ : --window->first);
    window->adds_next = !adds;
    return true;
}

struct outlook window_outlook(const struct core *core, struct window window) {
    struct bundles bundles = core->problem->order.bundles;
    return (struct outlook){
        .capacity = core->capacity,
        .goal = core->goal,
        .gain = window.end < bundles.count ? bundles.at[window.end] : WORTHLESS,
        .loss = window.first > 0 ? bundles.at[window.first - 1] : PRICELESS,
    };
}
