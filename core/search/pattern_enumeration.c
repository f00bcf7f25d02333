/* A depth-first search over the items, heavy first, that a table keeps out of dead ends: for each
 * item and weight so far, the least worth that a pattern needs in order to end within the gap.
 * Large weights are rounded down into the table's cells, which only makes it more lenient. */
#include "search/pattern_enumeration.h"

#include "knapsack/filling_list.h"
#include "packing/greedy.h"

#include <math.h>
#include <string.h>

enum { MOST_TABLE = 1 << 22, PICKS_PER_PATTERN = 8 };
#define HOPELESS (INT64_MAX / 2 + INT64_MAX / 4)

struct enumerator {
    const struct pricing *pricing;
    struct enumeration *enumeration;
    int64_t *weight; /* for each item row */
    enum enumeration_extent extent;
    int64_t cutback; /* of the most loss, since the table was filled */
    int64_t cell_weight, cells;
    int64_t *need; /* a line of cells for each item row, and one for the end */
    struct pick *path;
    int32_t most_patterns;
    int64_t steps_left;
    int32_t group; /* under rules: the one being listed */
};

/* A copy that may be left out must not gain by it, so its multiplier is lowered to its profit. The
 * knapsacks' terms stay as they were, which is no less than they would be. */
static void add_row(struct enumerator *enumerator, int32_t item) {
    const struct pricing *pricing = enumerator->pricing;
    const struct residual *residual = pricing->residual;
    struct enumeration *enumeration = enumerator->enumeration;
    bool obliged = residual->least[item] == residual->most[item];
    int64_t excess = obliged ? 0 : max64(0, -pricing->reduced_profits[item]);
    int32_t row = enumeration->item_rows++;
    enumeration->item_of[row] = item;
    enumeration->supply[row] = residual->most[item];
    enumeration->skip[row] = obliged ? UNSKIPPABLE : pricing->reduced_profits[item] + excess;
    enumeration->gap += excess * residual->least[item];
    if (residual->problem->rules) {
        enumeration->multiplier[row] = pricing->multipliers[item] - excess;
        return;
    }
    enumerator->weight[row] = residual->problem->weight[item];
    enumeration->multiplier[row] = max64(0, pricing->multipliers[item] - excess);
}

/* Obliged items that follow each other in a class share a row. */
static bool joins_last_row(const struct enumeration *enumeration, int32_t item) {
    const struct residual *residual = enumeration->residual;
    int32_t row = enumeration->item_rows - 1;
    return row >= 0 && enumeration->skip[row] == UNSKIPPABLE &&
           residual->least[item] == residual->most[item] &&
           residual_leader(residual, enumeration->item_of[row]) == residual_leader(residual, item);
}

static bool list_rows(struct enumerator *enumerator, int32_t most_rows) {
    const struct residual *residual = enumerator->pricing->residual;
    const struct problem *problem = residual->problem;
    struct enumeration *enumeration = enumerator->enumeration;
    sort_slot *slots =
        BUDGET_RAW(enumerator->pricing->budget, sort_slot, 2 * (int64_t)problem->item_count);
    if (!slots) return false;
    int32_t leaders = 0;
    for (int32_t item = 0; item < problem->item_count; item++)
        if (enumerator->pricing->supply[item] > 0) slots[leaders++] = (sort_slot)item;
    sort_by_size(slots, slots + leaders, leaders,
                 problem->rules ? enumerator->pricing->multipliers : problem->weight);
    while (leaders-- > 0)
        for (int32_t item = sort_entry(slots[leaders]); item != NO_ITEM;
             item = residual_next_alike(residual, item)) {
            if (residual->most[item] == 0) continue;
            if (joins_last_row(enumeration, item))
                enumeration->supply[enumeration->item_rows - 1] += residual->most[item];
            else
                add_row(enumerator, item);
        }
    INVARIANT(enumeration->item_rows <= most_rows);
    enumeration->row_count = enumeration->item_rows + residual->group_count;
    for (int32_t group = 0; group < residual->group_count; group++) {
        enumeration->supply[enumeration->item_rows + group] = residual_group_size(residual, group);
        enumeration->best_worth[group] = enumerator->pricing->patterns[group].upper;
    }
    enumeration->most_loss = enumerator->extent == NEGLIGIBLE_LOSSES
                                 ? min64(enumeration->gap, enumeration_negligible_loss(enumeration))
                                 : enumeration->gap;
    return true;
}

static void fill_table(const struct enumerator *enumerator) {
    const struct enumeration *enumeration = enumerator->enumeration;
    const struct residual *residual = enumeration->residual;
    int64_t cells = enumerator->cells, *line = &enumerator->need[enumeration->item_rows * cells];
    for (int64_t cell = 0; cell < cells; cell++) line[cell] = HOPELESS;
    for (int32_t group = 0; group < residual->group_count; group++) {
        int64_t room = residual->group_room[group];
        int64_t first = enumerator->cell_weight == 1 ? max64(0, room - enumeration->most_waste) : 0;
        for (int64_t cell = first; cell <= room / enumerator->cell_weight; cell++)
            line[cell] = min64(line[cell], enumeration->best_worth[group] - enumeration->most_loss);
    }
    for (int32_t row = enumeration->item_rows - 1; row >= 0; row--) {
        line = memcpy(line - cells, line, (size_t)cells * sizeof *line);
        int64_t left = enumeration->supply[row];
        for (int64_t batch = 1; left > 0; left -= batch, batch *= 2) {
            batch = min64(batch, left);
            int64_t shift = batch * enumerator->weight[row] / enumerator->cell_weight;
            int64_t multiplier = batch * enumeration->multiplier[row];
            for (int64_t cell = 0; cell + shift < cells; cell++)
                line[cell] = min64(line[cell], line[cell + shift] - multiplier);
        }
    }
}

/* Drops about half of the list. False if that would leave nothing. */
static bool thin_out(struct enumerator *enumerator) {
    struct enumeration *enumeration = enumerator->enumeration;
    enum { SAMPLES = 31 };
    int64_t losses[SAMPLES];
    sort_slot slots[2 * SAMPLES];
    for (int32_t at = 0; at < SAMPLES; at++) {
        losses[at] = max64(
            0, enumeration->patterns[(int64_t)enumeration->pattern_count * at / SAMPLES].loss);
        slots[at] = (sort_slot)at;
    }
    sort_by_size(slots, slots + SAMPLES, SAMPLES, losses);
    int64_t most_loss = losses[sort_entry(slots[SAMPLES / 2])] - 1;
    enumerator->cutback += enumeration->most_loss - most_loss;
    enumeration->most_loss = most_loss;
    int32_t count = enumeration->pattern_count, last_first = -1, moved_to = 0;
    enumeration->pattern_count = enumeration->pick_count = 0;
    for (int32_t number = 0; number < count; number++) {
        struct pattern pattern = enumeration->patterns[number];
        if (pattern.loss > most_loss) continue;
        if (pattern.first_pick != last_first && pattern.pick_count > 0) {
            last_first = pattern.first_pick;
            moved_to = enumeration->pick_count;
            memmove(&enumeration->picks[moved_to], &enumeration->picks[last_first],
                    (size_t)pattern.pick_count * sizeof(struct pick));
            enumeration->pick_count += pattern.pick_count;
        }
        pattern.first_pick = moved_to;
        enumeration->patterns[enumeration->pattern_count++] = pattern;
    }
    return most_loss >= 0;
}

static bool has_room(const struct enumerator *enumerator, int32_t patterns, int32_t picks) {
    const struct enumeration *enumeration = enumerator->enumeration;
    return enumeration->pattern_count + patterns <= enumerator->most_patterns &&
           enumeration->pick_count + picks <= PICKS_PER_PATTERN * enumerator->most_patterns;
}

static bool emit(struct enumerator *enumerator, int32_t depth, int64_t weight, int64_t worth) {
    struct enumeration *enumeration = enumerator->enumeration;
    const struct residual *residual = enumeration->residual;
    if (enumerator->extent == LEAST_LOSSES && enumeration->pattern_count > 0 &&
        !has_room(enumerator, residual->group_count, depth) && !thin_out(enumerator))
        return false;
    int32_t before = enumeration->pattern_count;
    for (int32_t group = residual_group_for(residual, weight); group < residual->group_count;
         group++) {
        int64_t waste = residual->group_room[group] - weight;
        int64_t loss = enumeration->best_worth[group] - worth;
        enumerator->steps_left--;
        if (waste > enumeration->most_waste) break;
        if (loss > enumeration->most_loss) continue;
        if (!has_room(enumerator, 1, depth)) return false;
        enumeration->patterns[enumeration->pattern_count++] = (struct pattern){
            loss, waste, enumeration->item_rows + group, enumeration->pick_count, depth};
    }
    if (enumeration->pattern_count > before) {
        memcpy(&enumeration->picks[enumeration->pick_count], enumerator->path,
               (size_t)depth * sizeof(struct pick));
        enumeration->pick_count += depth;
    }
    return true;
}

static int64_t cell_of(const struct enumerator *enumerator, int64_t weight) {
    return enumerator->cell_weight == 1 ? weight : weight / enumerator->cell_weight;
}

static bool extend(struct enumerator *enumerator, int32_t row, int32_t depth, int64_t weight,
                   int64_t worth) {
    const struct enumeration *enumeration = enumerator->enumeration;
    const int64_t *need = enumerator->need;
    int64_t cells = enumerator->cells, cell = cell_of(enumerator, weight);
    int64_t room = residual_largest_room(enumeration->residual);
    if (worth >= need[enumeration->item_rows * cells + cell] &&
        !emit(enumerator, depth, weight, worth))
        return false;
    int32_t first = row;
    for (; row < enumeration->item_rows && worth - enumerator->cutback >= need[row * cells + cell];
         row++) {
        int64_t heavier = weight + enumerator->weight[row],
                dearer = worth + enumeration->multiplier[row];
        for (int32_t copies = 1; copies <= enumeration->supply[row] && heavier <= room; copies++) {
            enumerator->steps_left--;
            enumerator->path[depth] = (struct pick){row, copies};
            if (dearer - enumerator->cutback >=
                    need[(row + 1) * cells + cell_of(enumerator, heavier)] &&
                !extend(enumerator, row + 1, depth + 1, heavier, dearer))
                return false;
            heavier += enumerator->weight[row];
            dearer += enumeration->multiplier[row];
        }
    }
    return !budget_spend(enumerator->pricing->budget, 30 + 3 * (int64_t)(row - first)) &&
           enumerator->steps_left > 0;
}

/* False if the table would be too large. */
static bool build_table(struct enumerator *enumerator) {
    const struct residual *residual = enumerator->pricing->residual;
    struct budget *budget = enumerator->pricing->budget;
    int64_t room = residual_largest_room(residual);
    enumerator->cell_weight = room / tuning.enumeration_cells + 1;
    enumerator->cells = room / enumerator->cell_weight + 1;
    int64_t table = (enumerator->enumeration->item_rows + 1) * enumerator->cells;
    if (table > MOST_TABLE || (size_t)(8 * table) > budget_room(budget) / 2) return false;
    enumerator->need = BUDGET_RAW(budget, int64_t, table);
    if (budget_spend(budget, table)) return false;
    fill_table(enumerator);
    return true;
}

static bool keep_filling(void *context, const struct pick *picks, int32_t count, int64_t worth) {
    const struct enumerator *enumerator = context;
    struct enumeration *enumeration = enumerator->enumeration;
    if (!has_room(enumerator, 1, count)) return false;
    enumeration->patterns[enumeration->pattern_count++] =
        (struct pattern){.loss = enumeration->best_worth[enumerator->group] - worth,
                         .group_row = enumeration->item_rows + enumerator->group,
                         .first_pick = enumeration->pick_count,
                         .pick_count = count};
    for (int32_t at = 0; at < count; at++)
        enumeration->picks[enumeration->pick_count++] = picks[at];
    return true;
}

static bool list_by_rules(struct enumerator *enumerator) {
    const struct pricing *pricing = enumerator->pricing;
    const struct residual *residual = pricing->residual;
    const struct enumeration *enumeration = enumerator->enumeration;
    int64_t *value = BUDGET_RAW(pricing->budget, int64_t, residual->problem->item_count);
    if (!value) return false;
    for (int32_t row = 0; row < enumeration->item_rows; row++)
        value[enumeration->item_of[row]] = enumeration->multiplier[row];
    struct wares wares = {enumeration->item_rows, enumeration->item_of, value,
                          residual->most,         pricing->scale,       NULL};
    struct listing listing = {.deadline = pricing->budget->work +
                                          tuning.listing_work * (int64_t)enumerator->most_patterns,
                              .found = keep_filling,
                              .context = enumerator};
    for (; enumerator->group < residual->group_count; enumerator->group++) {
        int32_t knapsack = residual_group_knapsack(residual, enumerator->group);
        wares.bars = residual_bars(residual, knapsack);
        listing.least_worth = enumeration->best_worth[enumerator->group] - enumeration->most_loss;
        if (!filling_list(&pricing->filler, &residual->filling, knapsack, &wares, listing))
            return false;
    }
    return true;
}

static bool list_by_weight(struct enumerator *enumerator) {
    return build_table(enumerator) && extend(enumerator, 0, 0, 0, 0);
}

bool enumerate_patterns(const struct pricing *pricing, struct enumeration_limits limits,
                        struct enumeration *enumeration) {
    const struct residual *residual = pricing->residual;
    struct budget *budget = pricing->budget;
    int32_t rows = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        rows += residual->most[item] > 0;
    wide gap = pricing_gap(pricing, limits.target);
    if (residual->group_count == 0 || gap > INT64_MAX / 8 ||
        (size_t)(256 * (int64_t)limits.most_patterns) > budget_room(budget) / 2)
        return false;
    *enumeration = (struct enumeration){
        .residual = residual,
        .target = limits.target,
        .ceiling = limits.ceiling,
        .gap = (int64_t)gap,
        .most_waste = limits.most_waste,
        .scale = pricing->scale,
        .item_of = BUDGET_RAW(budget, int32_t, rows),
        .supply = BUDGET_RAW(budget, int32_t, rows + residual->group_count),
        .skip = BUDGET_RAW(budget, int64_t, rows),
        .multiplier = BUDGET_RAW(budget, int64_t, rows),
        .best_worth = BUDGET_RAW(budget, int64_t, residual->group_count),
        .settled = limits.settled,
        .patterns = BUDGET_RAW(budget, struct pattern, limits.most_patterns),
        .picks =
            BUDGET_RAW(budget, struct pick, PICKS_PER_PATTERN * (int64_t)limits.most_patterns)};
    budget_mark mark = budget_take_mark(budget);
    struct enumerator enumerator = {.pricing = pricing,
                                    .enumeration = enumeration,
                                    .extent = limits.extent,
                                    .weight = BUDGET_RAW(budget, int64_t, rows),
                                    .path = BUDGET_RAW(budget, struct pick, rows),
                                    .most_patterns = limits.most_patterns,
                                    .steps_left =
                                        tuning.enumeration_steps * (int64_t)limits.most_patterns};
    bool complete = !budget_stopped(budget) && list_rows(&enumerator, rows) &&
                    enumeration->gap <= INT64_MAX / 4 &&
                    (residual->problem->rules ? list_by_rules : list_by_weight)(&enumerator);
    budget_release(budget, mark);
    if (complete) COUNT(budget, enumerated_patterns, enumeration->pattern_count);
    return complete;
}

void enumeration_place(const struct enumeration *enumeration, const struct pattern *pattern,
                       int32_t *used, struct residual *residual) {
    const struct residual *start = enumeration->residual;
    const struct pick *picks = &enumeration->picks[pattern->first_pick];
    int32_t group = pattern->group_row - enumeration->item_rows;
    int32_t knapsack = sort_entry(start->knapsacks[start->group_start[group] + used[group]++]);
    for (const struct pick *pick = picks; pick < picks + pattern->pick_count; pick++)
        for (int32_t item = enumeration->item_of[pick->item], left = pick->copies; left > 0;
             item = residual_next_alike(start, item)) {
            int32_t copies = min32(left, residual->most[item]);
            (start->problem->rules ? residual_load : residual_place)(residual, item, copies,
                                                                     knapsack);
            left -= copies;
        }
}

void enumeration_offer(struct run *run, const struct enumeration *enumeration,
                       const double *level) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t *used = BUDGET_NEW(budget, int32_t, enumeration->residual->group_count);
    int32_t *left = BUDGET_RAW(budget, int32_t, enumeration->row_count);
    struct residual residual;
    if (used && left && residual_clone(budget, enumeration->residual, &residual)) {
        memcpy(left, enumeration->supply, (size_t)enumeration->row_count * sizeof *left);
        for (int32_t number = 0; number < enumeration->pattern_count; number++) {
            int32_t times = (int32_t)fmax(0, fmin(level[number] + 0.001, INT32_MAX)),
                    entries = enumeration->patterns[number].pick_count + 1;
            for (int32_t at = 0; times > 0 && at < entries; at++) {
                struct pick entry = enumeration_entry(enumeration, number, at);
                times = min32(times, left[entry.item] / entry.copies);
            }
            for (int32_t at = 0; times > 0 && at < entries; at++) {
                struct pick entry = enumeration_entry(enumeration, number, at);
                left[entry.item] -= times * entry.copies;
            }
            while (times-- > 0)
                enumeration_place(enumeration, &enumeration->patterns[number], used, &residual);
        }
        if (residual.problem->rules)
            run_offer_packing(run, residual.packing);
        else
            greedy_finish(run, &residual);
    }
    budget_release(budget, mark);
}
