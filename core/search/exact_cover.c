/* Exact cover by depth-first search. It branches on the row with the fewest patterns, and bars an
 * pattern once its branch is done, so equal knapsacks and equal copies are never tried in two
 * orders. All pruning is by integer sums of losses and waste. */
#include "search/exact_cover.h"

#include "search/lagrangian_fixing.h"

#include <stdlib.h>
#include <string.h>

enum { SKIP = -1, MOST_DEPTH = 2000 };

struct branch {
    int32_t pattern; /* or SKIP, to leave the item's remaining copies out */
    int64_t cost;
};

struct cover {
    struct run *run;
    const struct enumeration *enumeration;
    int64_t deadline; /* in work */
    bool abandoned;
    int64_t discount; /* of the gap, since a packing was found */
    int32_t *supply;
    struct lagrangian_fixing fixing;
    bool *barred; /* for each pattern */
    int32_t *taken, taken_count;
    int depth;
};

static void record(struct cover *cover) {
    const struct enumeration *enumeration = cover->enumeration;
    const struct residual *start = enumeration->residual;
    struct budget *budget = cover->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t *used = BUDGET_NEW(budget, int32_t, start->group_count);
    struct residual residual;
    if (used && residual_clone(budget, start, &residual)) {
        for (int32_t at = 0; at < cover->taken_count; at++)
            enumeration_place(enumeration, &enumeration->patterns[cover->taken[at]], used,
                              &residual);
        run_offer_packing(cover->run, residual.packing);
        cover->discount =
            enumeration->gap - enumeration_gap_above(enumeration, cover->run->lower_bound);
        cover->abandoned = run_gap_reached(cover->run);
    }
    budget_release(budget, mark);
}

static bool uses_row(const struct enumeration *enumeration, const struct pattern *pattern,
                     int32_t row) {
    const struct pick *picks = &enumeration->picks[pattern->first_pick];
    for (int32_t pick = 0; pick < pattern->pick_count; pick++)
        if (picks[pick].item == row) return true;
    return pattern->group_row == row;
}

static int32_t scarcest_row(const struct cover *cover, int64_t slack) {
    const struct enumeration *enumeration = cover->enumeration;
    int32_t best = 0, fewest = INT32_MAX;
    for (int32_t row = 0; row < enumeration->row_count; row++) {
        int32_t ways = cover->fixing.degree[row];
        if (ways == 0) continue;
        if (row < enumeration->item_rows && enumeration->skip[row] <= slack)
            ways = tuning.cover_skippable_weight * (ways + 1);
        if (ways >= fewest) continue;
        fewest = ways;
        best = row;
    }
    return best;
}

static int by_cost(const void *first, const void *second) {
    const struct branch *a = first, *b = second;
    return a->cost != b->cost ? (a->cost > b->cost ? 1 : -1) : a->pattern - b->pattern;
}

static int32_t list_branches(const struct cover *cover, const struct shortlist *list, int32_t row,
                             int64_t slack, struct branch *branches) {
    const struct enumeration *enumeration = cover->enumeration;
    const struct lagrangian_fixing *fixing = &cover->fixing;
    int32_t count = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct pattern *pattern = &enumeration->patterns[list->patterns[at]];
        if (uses_row(enumeration, pattern, row))
            branches[count++] = (struct branch){
                list->patterns[at], fixing->cost[at] - fixing->least_cost[pattern->group_row]};
    }
    if (row < enumeration->item_rows && enumeration->skip[row] <= slack / cover->supply[row])
        branches[count++] = (struct branch){SKIP, enumeration->skip[row] - list->multipliers[row]};
    qsort(branches, (size_t)count, sizeof *branches, by_cost);
    return count;
}

static void change_supply(struct cover *cover, const struct pattern *pattern, int32_t times) {
    const struct pick *picks = &cover->enumeration->picks[pattern->first_pick];
    cover->supply[pattern->group_row] += times;
    for (int32_t pick = 0; pick < pattern->pick_count; pick++)
        cover->supply[picks[pick].item] += times * picks[pick].copies;
}

/* Keeps the patterns that the supply still allows. */
static void narrow(const struct cover *cover, const struct shortlist *list,
                   struct shortlist *next) {
    const struct enumeration *enumeration = cover->enumeration;
    int32_t count = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct pattern *pattern = &enumeration->patterns[list->patterns[at]];
        const struct pick *picks = &enumeration->picks[pattern->first_pick];
        bool possible =
            (cover->supply[pattern->group_row] > 0) & !cover->barred[list->patterns[at]];
        for (int32_t pick = 0; pick < pattern->pick_count; pick++)
            possible &= picks[pick].copies <= cover->supply[picks[pick].item];
        next->patterns[count] = list->patterns[at];
        count += possible;
    }
    next->count = count;
    next->loss_left = list->loss_left;
    next->waste_left = list->waste_left;
    memcpy(next->multipliers, list->multipliers,
           (size_t)enumeration->item_rows * sizeof *next->multipliers);
    budget_spend(cover->run->budget, 50 + 5 * (int64_t)list->count);
}

static bool allocate_shortlist(struct cover *cover, int32_t count, struct shortlist *list) {
    struct budget *budget = cover->run->budget;
    *list = (struct shortlist){.patterns = BUDGET_RAW(budget, int32_t, count),
                               .multipliers =
                                   BUDGET_RAW(budget, int64_t, cover->enumeration->item_rows)};
    return list->patterns && list->multipliers;
}

static void explore(struct cover *cover, struct shortlist *list);

static void skip_row(struct cover *cover, const struct shortlist *list, struct shortlist *next,
                     int32_t row) {
    int32_t copies = cover->supply[row];
    cover->supply[row] = 0;
    narrow(cover, list, next);
    next->loss_left -= copies * cover->enumeration->skip[row];
    explore(cover, next);
    cover->supply[row] = copies;
}

static void take_pattern(struct cover *cover, const struct shortlist *list, struct shortlist *next,
                         int32_t number) {
    const struct pattern *pattern = &cover->enumeration->patterns[number];
    change_supply(cover, pattern, -1);
    cover->taken[cover->taken_count++] = number;
    narrow(cover, list, next);
    next->loss_left -= pattern->loss;
    next->waste_left -= pattern->waste;
    explore(cover, next);
    cover->taken_count--;
    change_supply(cover, pattern, 1);
    cover->barred[number] = true;
}

static void branch_out(struct cover *cover, const struct shortlist *list, int64_t slack) {
    struct budget *budget = cover->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t row = scarcest_row(cover, slack), count = 0, at = 0;
    struct branch *branches = BUDGET_RAW(budget, struct branch, cover->fixing.degree[row] + 1);
    struct shortlist next;
    if (allocate_shortlist(cover, list->count, &next) && branches)
        count = list_branches(cover, list, row, slack, branches);
    cover->depth++;
    for (; at < count && !cover->abandoned; at++) {
        if (branches[at].pattern == SKIP)
            skip_row(cover, list, &next, row);
        else
            take_pattern(cover, list, &next, branches[at].pattern);
    }
    cover->depth--;
    while (at-- > 0)
        if (branches[at].pattern != SKIP) cover->barred[branches[at].pattern] = false;
    budget_release(budget, mark);
}

static void explore(struct cover *cover, struct shortlist *list) {
    struct budget *budget = cover->run->budget;
    COUNT(budget, cover_nodes, 1);
    if (budget_stopped(budget) || budget->work > cover->deadline || cover->depth > MOST_DEPTH)
        cover->abandoned = true;
    int64_t slack = list->loss_left - cover->discount;
    int steps = cover->depth == 0 ? tuning.cover_first_steps : tuning.cover_steps;
    if (cover->abandoned || slack < 0 ||
        !lagrangian_fix(&cover->fixing, list, slack,
                        list->count < tuning.cover_few_patterns ? 0 : steps))
        return;
    if (list->count == 0)
        record(cover);
    else
        branch_out(cover, list, slack);
}

bool exact_cover_search(struct run *run, const struct enumeration *enumeration,
                        int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct cover cover = {
        .run = run,
        .enumeration = enumeration,
        .deadline = budget->work + work_limit,
        .supply = BUDGET_RAW(budget, int32_t, enumeration->row_count),
        .barred = BUDGET_NEW(budget, bool, enumeration->pattern_count),
        .taken = BUDGET_RAW(budget, int32_t, enumeration->residual->problem->knapsack_count)};
    struct shortlist list;
    if (cover.supply && cover.barred && cover.taken &&
        allocate_shortlist(&cover, enumeration->pattern_count, &list) &&
        lagrangian_fixing_open(budget, enumeration, cover.supply, &cover.fixing)) {
        memcpy(cover.supply, enumeration->supply,
               (size_t)enumeration->row_count * sizeof *cover.supply);
        memset(list.multipliers, 0, (size_t)enumeration->item_rows * sizeof *list.multipliers);
        for (; list.count < enumeration->pattern_count; list.count++)
            list.patterns[list.count] = list.count;
        list.loss_left = enumeration->gap;
        list.waste_left = enumeration->most_waste;
        explore(&cover, &list);
    }
    budget_release(budget, mark);
    return !cover.abandoned && !budget_stopped(budget);
}
