/* Fixes pieces, and solves the rest by table: the way out when states pile up and weights are
 * small, since a cell takes a small fraction of the time of a state. */
#include "knapsack/residue.h"

#include "knapsack/table.h"

#include <string.h>

enum { WORK_PER_PIECE = 6 };

bool residue_collect(const struct core *core, struct residue *residue) {
    struct budget *budget = core->meter.budget;
    struct pieces all = core->problem->order.pieces, *free_pieces = &residue->pieces;
    if (meter_spend(core->meter, WORK_PER_PIECE * all.count) ||
        !meter_has_room(core->meter, all.count, sizeof(struct piece) + 2 * sizeof(struct pick)))
        return false;
    *residue = (struct residue){.capacity = core->capacity - core->prefix.weight,
                                .fixed_value = core->prefix.value};
    free_pieces->at = BUDGET_RAW(budget, struct piece, all.count);
    residue->picks = BUDGET_RAW(budget, struct pick, all.count + core->prefix.count);
    if (!free_pieces->at || !residue->picks) return false;
    residue->clearing = residue->picks + all.count;

    for (int64_t i = 0; i < core->prefix.count; i++) {
        struct piece flip = core_flip_at(core, i);
        if (!core_allows(core, flip)) continue;
        free_pieces->at[free_pieces->count++] = all.at[i];
        residue->clearing[residue->clearing_count++] = (struct pick){flip.item, flip.copies};
        residue->capacity -= flip.weight;
        residue->fixed_value += flip.value;
    }
    for (int64_t i = core->prefix.count; i < all.count; i++)
        if (all.at[i].weight <= residue->capacity && core_allows(core, all.at[i]))
            free_pieces->at[free_pieces->count++] = all.at[i];
    return true;
}

void residue_offer(struct core *core, const struct residue *residue, int64_t value,
                   int32_t pick_count) {
    if (residue->fixed_value + value <= core->best.value) return;
    struct pick *flips = core->best.picks;
    memcpy(flips, residue->clearing, (size_t)residue->clearing_count * sizeof *flips);
    memcpy(flips + residue->clearing_count, residue->picks, (size_t)pick_count * sizeof *flips);
    core_improve(core, residue->fixed_value + value, residue->clearing_count + pick_count);
}

void residue_tabulate(struct core *core, const struct residue *residue, int64_t work) {
    if (table_cost(core->meter, residue->pieces, residue->capacity) > work) return;
    struct knapsack_answer packed = {.picks = residue->picks};
    struct table table;
    if (!table_fill(core->meter.budget, residue->pieces, residue->capacity, &table)) return;
    table_trace(&table, residue->capacity, &packed);
    residue_offer(core, residue, packed.value, packed.pick_count);
    core_bound(core, 0);
}
