/* Fixes bundles, and solves the rest by table: the way out when states pile up and weights are
 * small, since a cell takes a small fraction of the time of a state. */
#include "knapsack/reduction.h"

#include "knapsack/table.h"

#include <string.h>

enum { WORK_PER_BUNDLE = 6 };

bool reduction_collect(const struct core *core, struct reduction *reduction) {
    struct budget *budget = core->meter.budget;
    struct bundles all = core->problem->order.bundles, *free_bundles = &reduction->bundles;
    if (meter_spend(core->meter, WORK_PER_BUNDLE * all.count) ||
        !meter_has_room(core->meter, all.count, sizeof(struct bundle) + 2 * sizeof(struct pick)))
        return false;
    *reduction = (struct reduction){.capacity = core->capacity - core->prefix.weight,
                                    .fixed_value = core->prefix.value};
    free_bundles->at = BUDGET_RAW(budget, struct bundle, all.count);
    reduction->picks = BUDGET_RAW(budget, struct pick, all.count + core->prefix.count);
    if (!free_bundles->at || !reduction->picks) return false;
    reduction->clearing = reduction->picks + all.count;

    for (int64_t i = 0; i < core->prefix.count; i++) {
        struct bundle flip = core_flip_at(core, i);
        if (!core_allows(core, flip)) continue;
        free_bundles->at[free_bundles->count++] = all.at[i];
        reduction->clearing[reduction->clearing_count++] = (struct pick){flip.item, flip.copies};
        reduction->capacity -= flip.weight;
        reduction->fixed_value += flip.value;
    }
    for (int64_t i = core->prefix.count; i < all.count; i++)
        if (all.at[i].weight <= reduction->capacity && core_allows(core, all.at[i]))
            free_bundles->at[free_bundles->count++] = all.at[i];
    return true;
}

void reduction_offer(struct core *core, const struct reduction *reduction, int64_t value,
                     int32_t pick_count) {
    if (reduction->fixed_value + value <= core->best.value) return;
    struct pick *flips = core->best.picks;
    memcpy(flips, reduction->clearing, (size_t)reduction->clearing_count * sizeof *flips);
    memcpy(flips + reduction->clearing_count, reduction->picks, (size_t)pick_count * sizeof *flips);
    core_improve(core, reduction->fixed_value + value, reduction->clearing_count + pick_count);
}

void reduction_tabulate(struct core *core, const struct reduction *reduction, int64_t work) {
    if (table_cost(core->meter, reduction->bundles, reduction->capacity) > work) return;
    struct knapsack_answer packed = {.picks = reduction->picks};
    struct table table;
    if (!table_fill(core->meter.budget, reduction->bundles, reduction->capacity, true, &table))
        return;
    table_trace(&table, reduction->capacity, &packed);
    reduction_offer(core, reduction, packed.value, packed.pick_count);
    core_bound(core, 0);
}
