/* Fills and reads the table.
 *
 * A cell is at least as good as any set of exactly its weight, so a capacity's optimum is the best
 * cell up to it. That leaves a bundle to visit only the cell of its own weight and those where it
 * joins an earlier bundle: with the heavy ones first, a bundle above half the capacity costs
 * nothing.
 */
#include "knapsack/table.h"

#include "knapsack/kernel.h"

#include <string.h>

enum {
    WEIGHT_CLASSES = 32,
    CACHED_CELLS = 1 << 12,
    NEARBY_CELLS = 1 << 17, /* in the second-level cache */
    WORK_PER_BUNDLE = 16
};
#define NARROW_LIMIT (INT64_C(1) << 31)

static int64_t round_down(int64_t cell) { return cell / KERNEL_BLOCK * KERNEL_BLOCK; }
static int64_t round_up(int64_t cell) { return round_down(cell + KERNEL_BLOCK - 1); }
static int64_t cell_bytes(bool narrow) { return narrow ? 4 : 8; }

/* A row of `taken` has a bit in each cell for 2^row_shift bundles. */
static int row_shift(bool narrow) { return narrow ? 5 : 6; }

static inline int64_t taken_row(const struct table *table, int64_t bundle, bool narrow) {
    return table->traceable ? bundle >> row_shift(narrow) : 0;
}

static uint64_t load(const void *row, int64_t cell, bool narrow) {
    return narrow ? ((const uint32_t *)row)[cell] : ((const uint64_t *)row)[cell];
}

static void store(void *row, int64_t cell, bool narrow, uint64_t content) {
    if (narrow)
        ((uint32_t *)row)[cell] = (uint32_t)content;
    else
        ((uint64_t *)row)[cell] = content;
}

/* Measured with AVX-512, but the same everywhere, so that answers do not depend on the machine. */
static int64_t work_of(int64_t cells, int64_t row_cells, bool narrow) {
    return cells * cell_bytes(narrow) /
           (row_cells <= CACHED_CELLS   ? 96
            : row_cells <= NEARBY_CELLS ? 48
                                        : 20);
}

/* The table's dimensions. Narrow cells are a guess, from the mean density, which fill checks. */
static struct table plan(struct bundles bundles, int64_t capacity) {
    int64_t weight = 0, value = 0, top_value = 0, step = bundles_weight_step(bundles);
    for (int64_t i = 0; i < bundles.count; i++) {
        weight += bundles.at[i].weight;
        value += bundles.at[i].value;
        top_value = max64(top_value, bundles.at[i].value);
    }
    capacity = min64(capacity, weight);
    return (struct table){
        .bundles.count = bundles.count,
        .weight_step = step,
        .last_cell = capacity / step,
        .row_cells = round_up(capacity / step + 1),
        .narrow = top_value < NARROW_LIMIT && (wide)value * capacity <= (wide)weight * NARROW_LIMIT,
    };
}

int64_t table_cost(struct meter meter, struct bundles bundles, int64_t capacity) {
    struct table table = plan(bundles, capacity);
    if (table.row_cells > TABLE_CELLS) return INT64_MAX;
    int64_t bytes = table.row_cells * 8 * (bundles.count / 64 + 2) + KERNEL_ALIGNMENT +
                    bundles.count * (int64_t)sizeof(struct bundle);
    if (!meter_has_room(meter, bytes, 1)) return INT64_MAX;
    int64_t cells = 2 * table.row_cells, reach = table.last_cell * table.weight_step;
    wide spans = 0;
    for (int64_t i = 0; i < bundles.count; i++)
        spans += max64(0, reach - bundles.at[i].weight - bundles.at[i].weight);
    cells += (int64_t)(spans / table.weight_step);
    int64_t cost = work_of(cells, table.row_cells, table.narrow) + table.row_cells / 4 +
                   WORK_PER_BUNDLE * bundles.count;
    return cost < meter_left(meter) ? cost : INT64_MAX;
}

/* A rough order is enough, which one counting pass gives. */
static void copy_heavy_first(struct bundles bundles, struct table *table) {
    int64_t step = table->weight_step, reach = table->last_cell * step;
    int64_t start[WEIGHT_CLASSES + 1] = {0};
    int shift = 0;
    while (reach >> shift >= WEIGHT_CLASSES) shift++;
    for (int64_t i = 0; i < bundles.count; i++)
        start[((reach - bundles.at[i].weight) >> shift) + 1]++;
    for (int rank = 1; rank < WEIGHT_CLASSES; rank++) start[rank] += start[rank - 1];
    for (int64_t i = 0; i < bundles.count; i++)
        table->bundles.at[start[(reach - bundles.at[i].weight) >> shift]++] = bundles.at[i];
    if (step > 1)
        for (int64_t i = 0; i < bundles.count; i++) table->bundles.at[i].weight /= step;
}

static bool allocate_rows(struct budget *budget, struct table *table) {
    int64_t row_bytes = table->row_cells * cell_bytes(table->narrow);
    int64_t rows = 2 + taken_row(table, max64(table->bundles.count - 1, 0), table->narrow);
    char *memory = BUDGET_RAW(budget, char, KERNEL_ALIGNMENT + rows * row_bytes);
    if (!memory) return false;
    memory += -(uintptr_t)memory % KERNEL_ALIGNMENT;
    table->best = memset(memory, 0, (size_t)row_bytes);
    table->taken = memory + row_bytes;
    return true;
}

static inline void update_cell(void *best, void *taken, bool narrow, int64_t cell,
                               const struct bundle *bundle, uint64_t bit) {
    uint64_t with = load(best, cell - bundle->weight, narrow) + (uint64_t)bundle->value;
    uint64_t without = load(best, cell, narrow), better = -(uint64_t)(with > without);
    store(best, cell, narrow, without ^ ((with ^ without) & better));
    store(taken, cell, narrow, load(taken, cell, narrow) | (bit & better));
}

/* Inlined, like the others that take `narrow`, so that each width gets code of its own. */
__attribute__((always_inline)) static inline bool
add_bundles(struct budget *budget, const struct table *table, kernel_pass *pass, bool narrow) {
    int64_t row_cells = table->row_cells, lightest = row_cells, total_weight = 0;
    int64_t row_bytes = row_cells * cell_bytes(narrow);
    void *best = table->best;
    for (int64_t i = 0; i < table->bundles.count; i++) {
        const struct bundle *bundle = &table->bundles.at[i];
        char *taken = (char *)table->taken + taken_row(table, i, narrow) * row_bytes;
        uint64_t bit = UINT64_C(1) << (i % (8 * cell_bytes(narrow)));
        if (bit == 1) memset(taken, 0, (size_t)row_bytes);

        total_weight += bundle->weight;
        int64_t first = bundle->weight + lightest,
                end = min64(row_cells, round_up(total_weight + 1));
        int64_t first_block = max64(round_down(first), round_up(bundle->weight));
        if (first_block < end)
            pass(best, taken, first_block, end, bundle->weight, (uint64_t)bundle->value, bit);
        for (int64_t cell = first_block - 1; cell >= first; cell--)
            update_cell(best, taken, narrow, cell, bundle, bit);
        update_cell(best, taken, narrow, bundle->weight, bundle, bit);
        lightest = min64(lightest, bundle->weight);

        int64_t work = work_of(max64(0, end - first_block), row_cells, narrow);
        if (budget_spend(budget, WORK_PER_BUNDLE + work)) return false;
    }
    return true;
}

/* The first sum to reach 2^31 is still exact, and its cell never falls again: so it shows. */
static bool outgrew_narrow_cells(const struct table *table) {
    const uint32_t *best = table->best;
    uint32_t bits[KERNEL_BLOCK] = {0}, all_bits = 0;
    for (int64_t block = 0; block < table->row_cells; block += KERNEL_BLOCK)
        for (int lane = 0; lane < KERNEL_BLOCK; lane++) bits[lane] |= best[block + lane];
    for (int lane = 0; lane < KERNEL_BLOCK; lane++) all_bits |= bits[lane];
    return all_bits >= NARROW_LIMIT;
}

bool table_fill(struct budget *budget, struct bundles bundles, int64_t capacity, bool traceable,
                struct table *table) {
    struct kernel kernels[KERNEL_KINDS];
    const struct kernel *fastest = &kernels[kernels_available(kernels) - 1];
    *table = plan(bundles, capacity);
    table->traceable = traceable;
    table->bundles.at = BUDGET_RAW(budget, struct bundle, bundles.count);
    if (!table->bundles.at) return false;
    copy_heavy_first(bundles, table);
    budget_spend(budget, table->row_cells / 4);
    if (table->narrow) {
        budget_mark mark = budget_take_mark(budget);
        if (!allocate_rows(budget, table) || !add_bundles(budget, table, fastest->narrow, true))
            return false;
        if (!outgrew_narrow_cells(table)) return true;
        budget_release(budget, mark);
        table->narrow = false;
    }
    return allocate_rows(budget, table) && add_bundles(budget, table, fastest->broad, false);
}

__attribute__((always_inline)) static inline void scan_to(struct table *table, int64_t last_cell,
                                                          bool narrow) {
    int64_t best_cell = table->best_cell, cell = table->scanned;
    uint64_t best = load(table->best, best_cell, narrow);
    for (; cell <= last_cell; cell++) {
        uint64_t value = load(table->best, cell, narrow);
        best_cell = value > best ? cell : best_cell;
        best = value > best ? value : best;
    }
    table->scanned = cell;
    table->best_cell = best_cell;
}

/* Goes back through the bundles: the last to have improved the cell belongs to its set. */
__attribute__((always_inline)) static inline void
trace(struct table *table, int64_t last_cell, struct knapsack_answer *answer, bool narrow) {
    scan_to(table, last_cell, narrow);
    int64_t cell = table->best_cell, row = (table->bundles.count - 1) >> row_shift(narrow);
    int32_t pick_count = 0;
    answer->value = answer->upper = (int64_t)load(table->best, cell, narrow);
    for (; cell > 0 && row >= 0; row--) {
        uint64_t bits = load(table->taken, row * table->row_cells + cell, narrow);
        while (bits != 0) {
            int place = 63 - __builtin_clzll(bits);
            const struct bundle *bundle = &table->bundles.at[(row << row_shift(narrow)) + place];
            answer->picks[pick_count++] = (struct pick){bundle->item, bundle->copies};
            cell -= bundle->weight;
            bits = load(table->taken, row * table->row_cells + cell, narrow) &
                   ((UINT64_C(1) << place) - 1);
        }
    }
    answer->pick_count = pick_count;
}

int64_t table_value(struct table *table, int64_t capacity) {
    scan_to(table, min64(table->last_cell, capacity / table->weight_step), table->narrow);
    return (int64_t)load(table->best, table->best_cell, table->narrow);
}

void table_trace(struct table *table, int64_t capacity, struct knapsack_answer *answer) {
    int64_t last_cell = min64(table->last_cell, capacity / table->weight_step);
    INVARIANT(table->traceable);
    if (table->narrow)
        trace(table, last_cell, answer, true);
    else
        trace(table, last_cell, answer, false);
}
