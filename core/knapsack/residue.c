/* The way out when states pile up and weights are small: the pieces that cannot flip are fixed,
 * and a table, many times faster for each cell than a frontier for each state, does the rest. */
#include "knapsack/core.h"
#include "knapsack/table.h"

/* What is left of the knapsack once the free pieces of the prefix are taken out. */
struct residue {
    struct pieces pieces;
    int64_t taken_out; /* the first so many pieces */
    int64_t capacity, fixed_value;
    struct pick *picks; /* room for the table's answer */
};

static void collect(const struct core *core, struct residue *residue) {
    struct pieces all = core->problem->order.pieces, *free_pieces = &residue->pieces;
    residue->capacity = core->capacity - core->prefix.weight;
    residue->fixed_value = core->prefix.value;
    for (int64_t i = 0; i < core->prefix.count; i++) {
        if (!core_allows(core, core_flip_at(core, i))) continue;
        free_pieces->at[free_pieces->count++] = all.at[i];
        residue->capacity += all.at[i].weight;
        residue->fixed_value -= all.at[i].value;
    }
    residue->taken_out = free_pieces->count;
    for (int64_t i = core->prefix.count; i < all.count; i++)
        if (all.at[i].weight <= residue->capacity && core_allows(core, all.at[i]))
            free_pieces->at[free_pieces->count++] = all.at[i];
    budget_spend(core->meter.budget, 4 * all.count);
}

static void solve_by_table(struct core *core, const struct residue *residue) {
    struct budget *budget = core->meter.budget;
    struct knapsack_answer packed = {.picks = residue->picks};
    struct table table;
    if (!table_fill(budget, residue->pieces, residue->capacity, &table)) return;
    table_trace(&table, residue->capacity, &packed);
    if (residue->fixed_value + packed.value > core->best.value) {
        int32_t count = 0;
        for (; count < residue->taken_out; count++) {
            const struct piece *piece = &residue->pieces.at[count];
            core->best.picks[count] = (struct pick){piece->item, -piece->copies};
        }
        for (int32_t i = 0; i < packed.pick_count; i++) core->best.picks[count++] = packed.picks[i];
        core_improve(core, residue->fixed_value + packed.value, count);
    }
    core_close(core);
}

void solve_residue(struct core *core, int64_t work) {
    struct budget *budget = core->meter.budget;
    int64_t count = core->problem->order.pieces.count;
    if (!meter_has_room(core->meter, count, sizeof(struct piece) + sizeof(struct pick))) return;
    budget_mark mark = budget_take_mark(budget);
    struct residue residue = {.pieces.at = BUDGET_RAW(budget, struct piece, count)};
    residue.picks = BUDGET_RAW(budget, struct pick, count);
    if (residue.pieces.at && residue.picks) {
        collect(core, &residue);
        if (table_cost(core->meter, residue.pieces, residue.capacity) <= work)
            solve_by_table(core, &residue);
    }
    budget_release(budget, mark);
}
