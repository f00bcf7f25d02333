#include "master/rule_columns.h"

#include <math.h>
#include <string.h>

/* Finds what fits by trying it in a filling of its own. */
struct trimmer {
    struct master *master;
    struct filling filling;
    struct pick *kept;
    budget_mark mark;
};

static bool trimmer_open(struct master *master, struct trimmer *trimmer) {
    const struct residual *residual = master->residual;
    *trimmer = (struct trimmer){.master = master, .mark = budget_take_mark(master->budget)};
    trimmer->kept = BUDGET_RAW(master->budget, struct pick, residual->problem->item_count);
    if (!trimmer->kept || !filling_open(master->budget, residual->problem, &trimmer->filling))
        return false;
    filling_assign(&trimmer->filling, &residual->filling);
    return true;
}

static void add_trimmed(struct trimmer *trimmer, const struct pick *picks, int32_t count,
                        int32_t group) {
    const struct residual *residual = trimmer->master->residual;
    int32_t knapsack = residual_group_knapsack(residual, group), kept = 0;
    for (const struct pick *pick = picks; pick < picks + count; pick++) {
        int32_t copies = 0;
        struct terms terms;
        if (bit_is_set(residual_bars(residual, knapsack), pick->item)) continue;
        for (; copies < min32(pick->copies, residual->most[pick->item]) &&
               filling_takes(&trimmer->filling, pick->item, knapsack, &terms);
             copies++)
            filling_add(&trimmer->filling, pick->item, 1, knapsack);
        if (copies > 0) trimmer->kept[kept++] = (struct pick){pick->item, copies};
    }
    for (int32_t at = 0; at < kept; at++)
        filling_add(&trimmer->filling, trimmer->kept[at].item, -trimmer->kept[at].copies, knapsack);
    master_add_pattern(trimmer->master, trimmer->kept, kept, group);
}

void rule_columns_from_packing(struct master *master, const int32_t *packing) {
    const struct residual *residual = master->residual;
    const struct problem *problem = residual->problem;
    struct trimmer trimmer;
    bool ready = trimmer_open(master, &trimmer);
    int32_t *start = BUDGET_NEW(master->budget, int32_t, problem->knapsack_count + 1);
    int32_t *count = BUDGET_NEW(master->budget, int32_t, problem->knapsack_count);
    struct pick *picks = BUDGET_RAW(master->budget, struct pick, problem->copy_count);
    if (ready && start && count && picks) {
        picks_by_knapsack(problem, packing, start, count, picks);
        for (int32_t group = 0; group < residual->group_count; group++)
            for (int32_t at = 0; at < residual_group_size(residual, group); at++) {
                int32_t knapsack = residual_group_knapsack(residual, group) + at;
                add_trimmed(&trimmer, &picks[start[knapsack]], count[knapsack], group);
            }
    }
    budget_release(master->budget, trimmer.mark);
}

/* The first group whose knapsacks come no earlier than that one. */
static int32_t group_from(const struct residual *residual, int32_t knapsack) {
    int32_t low = 0, high = residual->group_count;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (residual_group_knapsack(residual, middle) < knapsack)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void rule_columns_inherit(struct master *master, const struct master *wider) {
    const struct residual *residual = master->residual;
    const struct columns *columns = &wider->columns;
    struct trimmer trimmer;
    bool ready = trimmer_open(master, &trimmer);
    for (int32_t at = 0; ready && at < columns->count; at++) {
        const struct column *column = &columns->at[at];
        if (column->selection || column->idle > 0) continue;
        int32_t first = residual_group_knapsack(wider->residual, column->group);
        int32_t end =
            group_from(residual, first + residual_group_size(wider->residual, column->group));
        for (int32_t group = group_from(residual, first); group < end; group++)
            add_trimmed(&trimmer, columns_picks(columns, column), column->pick_count, group);
    }
    budget_release(master->budget, trimmer.mark);
}

int32_t rule_columns_add_disjoint(struct master *master, double threshold) {
    const struct residual *residual = master->residual;
    const struct pricing *pricing = &master->pricing;
    int32_t items = residual->problem->item_count, added = 0;
    int32_t *left = BUDGET_RAW(master->budget, int32_t, items);
    struct wares wares = {items, NULL, pricing->multipliers, left, pricing->scale, NULL};
    struct knapsack_effort effort = {tuning.disjoint_tolerance, tuning.disjoint_work};
    for (int32_t group = 0; left && group < residual->group_count; group++) {
        int32_t knapsack = residual_group_knapsack(residual, group);
        int32_t more = min32(residual_group_size(residual, group) - 1, tuning.disjoint_patterns);
        struct knapsack_answer pattern = pricing->patterns[group];
        if (more > 0) memcpy(left, pricing->supply, (size_t)items * sizeof *left);
        wares.bars = residual_bars(residual, knapsack);
        for (; more > 0 && pattern.pick_count > 0; more--) {
            for (int32_t at = 0; at < pattern.pick_count; at++) left[pattern.picks[at].item] = 0;
            if (!filler_solve(&pricing->filler, &residual->filling, knapsack, &wares, effort,
                              &pattern) ||
                master_gain(master, pattern.picks, pattern.pick_count, group) <= threshold)
                break;
            added += master_add_pattern(master, pattern.picks, pattern.pick_count, group);
        }
    }
    return added;
}

/* Levels are rounded down, and cut back until no group, nor the selection, is used too often. */
static wide take_level(const struct column *column, wide *supply) {
    wide level = column->level > 0 ? (wide)(fmin(column->level, INT32_MAX) * FINE_UNIT) : 0;
    if (level > *supply) level = *supply;
    *supply -= level;
    return level;
}

void rule_columns_prove(struct master *master) {
    const struct residual *residual = master->residual;
    const struct problem *problem = residual->problem;
    const struct columns *columns = &master->columns;
    if (!master->based) return;
    budget_mark mark = budget_take_mark(master->budget);
    wide *supply = BUDGET_RAW(master->budget, wide, residual->group_count), choices = FINE_UNIT;
    wide *shortfall = BUDGET_RAW(master->budget, wide, problem->item_count);
    if (!supply || !shortfall) return;
    fine worth = fine_of(residual->earned);
    for (int32_t group = 0; group < residual->group_count; group++)
        supply[group] = fine_of(residual_group_size(residual, group));
    for (int32_t item = 0; item < problem->item_count; item++)
        worth += (shortfall[item] = fine_of(master->base[item])) * problem->profit[item];
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        const struct pick *picks = columns_picks(columns, column);
        wide level = take_level(column, column->selection ? &choices : &supply[column->group]);
        worth -= level * column->cost;
        for (int32_t at = 0; at < column->pick_count; at++) {
            shortfall[picks[at].item] += (column->selection ? level : -level) * picks[at].copies;
            if (column->selection)
                worth += level * picks[at].copies * problem->profit[picks[at].item];
        }
    }
    for (int32_t item = 0; item < problem->item_count; item++)
        if (shortfall[item] > 0) worth -= shortfall[item] * master->pricing.ceiling[item];
    if (worth > master->at_least) master->at_least = worth;
    budget_release(master->budget, mark);
}

void rule_columns_appraise(struct master *master) {
    const struct residual *residual = master->residual;
    const struct columns *columns = &master->columns;
    int32_t items = residual->problem->item_count;
    double worth = 0, *selected = master->usage;
    budget_mark mark = budget_take_mark(master->budget);
    double *covered = BUDGET_NEW(master->budget, double, items);
    if (!covered) return;
    if (master->shares)
        memset(master->shares, 0,
               (size_t)residual->group_count * (size_t)(items + 1) * sizeof(double));
    for (int32_t item = 0; item < items; item++) selected[item] = master->base[item];
    for (const struct column *column = columns->at; column < columns->at + columns->count;
         column++) {
        const struct pick *picks = columns_picks(columns, column);
        if (column->level <= 0) continue;
        worth -= column->level * (double)column->cost;
        if (master->shares && !column->selection)
            master_shares(master, column->group)[items] += column->level;
        for (const struct pick *pick = picks; pick < picks + column->pick_count; pick++) {
            (column->selection ? selected : covered)[pick->item] += column->level * pick->copies;
            if (master->shares && !column->selection)
                master_shares(master, column->group)[pick->item] += column->level * pick->copies;
        }
    }
    for (int32_t item = 0; item < items; item++) {
        double shortfall = fmax(0, selected[item] - covered[item]);
        worth += selected[item] * (double)residual->problem->profit[item] -
                 (shortfall > 1e-5 ? shortfall * (double)master->pricing.ceiling[item] : 0);
        master->usage[item] -= shortfall;
    }
    fine estimate =
        fine_of(residual->earned) + (fine)(fmax(-0x1p63, fmin(worth, 0x1p63)) * FINE_UNIT);
    if (master->proves_mix)
        rule_columns_prove(master);
    else if (estimate > master->at_least)
        master->at_least = estimate;
    master->solved = true;
    budget_release(master->budget, mark);
}
