/* A depth-first search over the items, heavy first, that a table keeps out of dead ends: for each
 * item and weight so far, the least worth that a pattern needs in order to end within the gap.
 * Large weights are rounded down into the table's cells, which only makes it more lenient. */
#include "packing/listing.h"

#include <string.h>

enum { MOST_CELLS = 2048, MOST_TABLE = 1 << 22, STEPS_PER_OPTION = 400, PICKS_PER_OPTION = 8 };
#define HOPELESS (INT64_MAX / 2 + INT64_MAX / 4)

struct lister {
    const struct oracle *oracle;
    struct listing *listing;
    int64_t *weight, *price; /* for each item row */
    int64_t cell_weight, cells;
    int64_t *need; /* a line of cells for each item row, and one for the end */
    struct pick *path;
    int32_t most_options;
    int64_t steps_left;
};

static bool list_rows(struct lister *lister, int32_t item_rows) {
    const struct oracle *oracle = lister->oracle;
    const struct scope *scope = oracle->scope;
    struct listing *listing = lister->listing;
    sort_slot *slots = BUDGET_RAW(oracle->budget, sort_slot, 2 * (int64_t)item_rows);
    if (!slots) return false;
    for (int32_t item = 0, row = 0; row < item_rows; item++)
        if (scope->most[item] > 0) slots[row++] = (sort_slot)item;
    sort_by_size(slots, slots + item_rows, item_rows, scope->problem->weight);
    for (int32_t row = 0; row < item_rows; row++) {
        int32_t item = listing->item_of[row] = sort_entry(slots[item_rows - 1 - row]);
        listing->supply[row] = scope->most[item];
        listing->skip[row] =
            scope->least[item] == scope->most[item] ? UNSKIPPABLE : oracle->margins[item];
        if (listing->skip[row] < 0) return false;
        lister->weight[row] = scope->problem->weight[item];
        lister->price[row] = oracle->prices[item];
    }
    for (int32_t group = 0; group < scope->group_count; group++)
        listing->supply[item_rows + group] = scope_group_size(scope, group);
    return true;
}

static void fill_table(const struct lister *lister) {
    const struct listing *listing = lister->listing;
    const struct scope *scope = listing->scope;
    int64_t cells = lister->cells, *line = &lister->need[listing->item_rows * cells];
    for (int64_t cell = 0; cell < cells; cell++) line[cell] = HOPELESS;
    for (int32_t group = 0; group < scope->group_count; group++) {
        int64_t room = scope->group_room[group];
        int64_t first = lister->cell_weight == 1 ? max64(0, room - listing->most_waste) : 0;
        for (int64_t cell = first; cell <= room / lister->cell_weight; cell++)
            line[cell] = min64(line[cell], lister->oracle->patterns[group].upper - listing->gap);
    }
    for (int32_t row = listing->item_rows - 1; row >= 0; row--) {
        line = memcpy(line - cells, line, (size_t)cells * sizeof *line);
        int64_t left = listing->supply[row];
        for (int64_t batch = 1; left > 0; left -= batch, batch *= 2) {
            batch = min64(batch, left);
            int64_t shift = batch * lister->weight[row] / lister->cell_weight;
            int64_t price = batch * lister->price[row];
            for (int64_t cell = 0; cell + shift < cells; cell++)
                line[cell] = min64(line[cell], line[cell + shift] - price);
        }
    }
}

static bool emit(struct lister *lister, int32_t depth, int64_t weight, int64_t worth) {
    struct listing *listing = lister->listing;
    const struct scope *scope = listing->scope;
    int32_t before = listing->option_count;
    for (int32_t group = scope_group_for(scope, weight); group < scope->group_count; group++) {
        int64_t waste = scope->group_room[group] - weight;
        int64_t loss = lister->oracle->patterns[group].upper - worth;
        lister->steps_left--;
        if (waste > listing->most_waste) break;
        if (loss > listing->gap) continue;
        if (listing->option_count == lister->most_options ||
            listing->pick_count + depth > PICKS_PER_OPTION * lister->most_options)
            return false;
        listing->options[listing->option_count++] =
            (struct option){loss, waste, listing->item_rows + group, listing->pick_count, depth};
    }
    if (listing->option_count > before) {
        memcpy(&listing->picks[listing->pick_count], lister->path,
               (size_t)depth * sizeof(struct pick));
        listing->pick_count += depth;
    }
    return true;
}

static int64_t cell_of(const struct lister *lister, int64_t weight) {
    return lister->cell_weight == 1 ? weight : weight / lister->cell_weight;
}

static bool extend(struct lister *lister, int32_t row, int32_t depth, int64_t weight,
                   int64_t worth) {
    const struct listing *listing = lister->listing;
    const int64_t *need = lister->need;
    int64_t cells = lister->cells, cell = cell_of(lister, weight);
    int64_t room = listing->scope->group_room[listing->scope->group_count - 1];
    if (worth >= need[listing->item_rows * cells + cell] && !emit(lister, depth, weight, worth))
        return false;
    int32_t first = row;
    for (; row < listing->item_rows && worth >= need[row * cells + cell]; row++) {
        int64_t heavier = weight + lister->weight[row], dearer = worth + lister->price[row];
        for (int32_t copies = 1; copies <= listing->supply[row] && heavier <= room; copies++) {
            lister->steps_left--;
            lister->path[depth] = (struct pick){row, copies};
            if (dearer >= need[(row + 1) * cells + cell_of(lister, heavier)] &&
                !extend(lister, row + 1, depth + 1, heavier, dearer))
                return false;
            heavier += lister->weight[row];
            dearer += lister->price[row];
        }
    }
    return !budget_spend(lister->oracle->budget, 30 + 3 * (int64_t)(row - first)) &&
           lister->steps_left > 0;
}

bool listing_build(const struct oracle *oracle, struct listing_limits limits,
                   struct listing *listing) {
    const struct scope *scope = oracle->scope;
    struct budget *budget = oracle->budget;
    int32_t rows = 0;
    for (int32_t item = 0; item < scope->problem->item_count; item++) rows += scope->most[item] > 0;
    wide gap = oracle->upper - (wide)(limits.target - scope->earned) * oracle->scale;
    if (scope->group_count == 0 || gap > INT64_MAX / 4) return false;
    int64_t room = scope->group_room[scope->group_count - 1];
    struct lister lister = {.oracle = oracle,
                            .listing = listing,
                            .cell_weight = room / MOST_CELLS + 1,
                            .most_options = limits.most_options,
                            .steps_left = STEPS_PER_OPTION * (int64_t)limits.most_options};
    lister.cells = room / lister.cell_weight + 1;
    int64_t table = (rows + 1) * lister.cells;
    if (table > MOST_TABLE ||
        (size_t)(8 * table + 256 * (int64_t)limits.most_options) > budget_room(budget) / 2)
        return false;

    *listing = (struct listing){
        .scope = scope,
        .target = limits.target,
        .gap = (int64_t)gap,
        .most_waste = limits.most_waste,
        .scale = oracle->scale,
        .item_rows = rows,
        .row_count = rows + scope->group_count,
        .item_of = BUDGET_RAW(budget, int32_t, rows),
        .supply = BUDGET_RAW(budget, int32_t, rows + scope->group_count),
        .skip = BUDGET_RAW(budget, int64_t, rows),
        .options = BUDGET_RAW(budget, struct option, limits.most_options),
        .picks = BUDGET_RAW(budget, struct pick, PICKS_PER_OPTION * (int64_t)limits.most_options)};
    budget_mark mark = budget_take_mark(budget);
    lister.weight = BUDGET_RAW(budget, int64_t, rows);
    lister.price = BUDGET_RAW(budget, int64_t, rows);
    lister.path = BUDGET_RAW(budget, struct pick, rows);
    lister.need = BUDGET_RAW(budget, int64_t, table);
    bool complete = !budget_spend(budget, table) && list_rows(&lister, rows);
    if (complete) {
        fill_table(&lister);
        complete = extend(&lister, 0, 0, 0, 0);
    }
    budget_release(budget, mark);
    return complete;
}
