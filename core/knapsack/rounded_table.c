/* A table has the same number of cells for any capacity, so capacities are served in bands, and the
 * smaller ones get finer cells. */
#include "knapsack/rounded_table.h"

#include "knapsack/table.h"

enum { CELLS_PER_WORK = 5, BYTES_PER_CELL = 16, BAND = 2 };

static bool is_open(const struct knapsack_answer *answer, double tolerance) {
    return (double)(answer->upper - answer->value) > tolerance * (double)answer->upper;
}

/* Bundles lighter than a cell count as weightless. Returns what those are worth. */
static int64_t round_down(struct bundles *bundles, int64_t cell) {
    int64_t kept = 0, weightless = 0;
    for (int64_t at = 0; at < bundles->count; at++) {
        struct bundle bundle = bundles->at[at];
        bundle.weight /= cell;
        if (bundle.weight == 0)
            weightless += bundle.value;
        else
            bundles->at[kept++] = bundle;
    }
    bundles->count = kept;
    return weightless;
}

static void tighten_band(struct budget *budget, const struct knapsack_items *items,
                         const int64_t *capacities, int32_t count, int64_t work,
                         struct knapsack_answer *answers) {
    int64_t largest = capacities[count - 1];
    struct bundles bundles;
    if (!bundles_from_items(budget, items, largest, &bundles)) return;
    int64_t cells =
        min64(work / (bundles.count + 1), TABLE_CELLS / CELLS_PER_WORK) * CELLS_PER_WORK;
    cells = min64(cells, (int64_t)(budget_room(budget) / 4 / BYTES_PER_CELL));
    if (cells < min64(largest, tuning.rounded_table_cells) || cells == 0) return;
    int64_t cell = largest / cells + 1, weightless = round_down(&bundles, cell);
    struct table table;
    if (!table_fill(budget, bundles, largest / cell, false, &table)) return;
    COUNT(budget, knapsacks_by_rounded_table, count);
    for (int32_t at = 0; at < count; at++)
        answers[at].upper =
            min64(answers[at].upper, weightless + table_value(&table, capacities[at] / cell));
}

void rounded_table_tighten(struct budget *budget, const struct knapsack_items *items,
                           const int64_t *capacities, int32_t capacity_count,
                           struct knapsack_effort effort, struct knapsack_answer *answers) {
    for (int32_t end = capacity_count;
         end > 0 && tuning.use_rounded_table && !budget_stopped(budget);) {
        if (!is_open(&answers[--end], effort.tolerance)) continue;
        int32_t first = end;
        while (first > 0 && capacities[first - 1] > capacities[end] / BAND) first--;
        budget_mark mark = budget_take_mark(budget);
        tighten_band(budget, items, capacities + first, end + 1 - first, effort.work_limit / 2,
                     answers + first);
        budget_release(budget, mark);
        end = first;
    }
}
