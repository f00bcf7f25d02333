/* Exact cover by depth-first search. It branches on the row with the fewest options, and bars an
 * option once its branch is done, so equal bins and equal pieces are never tried in two orders. All
 * pruning is by integer sums of losses and waste. */
#include "packing/cover.h"

#include "packing/sieve.h"

#include <stdlib.h>
#include <string.h>

enum { SKIP = -1, MOST_DEPTH = 2000, SKIPPABLE_ROW_WEIGHT = 4 };
enum { FEW_OPTIONS = 20, FIRST_TOLL_STEPS = 20, TOLL_STEPS = 8 };

struct branch {
    int32_t option; /* or SKIP, to leave the item's remaining pieces out */
    int64_t cost;
};

struct cover {
    struct run *run;
    const struct listing *listing;
    int64_t deadline; /* in work */
    bool abandoned;
    int64_t discount; /* of the gap, since a packing was found */
    int32_t *supply;
    struct sieve sieve;
    bool *barred; /* for each option */
    int32_t *taken, taken_count;
    int depth;
};

static void record(struct cover *cover) {
    const struct listing *listing = cover->listing;
    const struct scope *start = listing->scope;
    struct budget *budget = cover->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t *used = BUDGET_NEW(budget, int32_t, start->group_count);
    struct scope scope;
    if (used && scope_clone(budget, start, &scope)) {
        for (int32_t at = 0; at < cover->taken_count; at++) {
            const struct option *option = &listing->options[cover->taken[at]];
            const struct pick *picks = &listing->picks[option->first_pick];
            int32_t group = option->group_row - listing->item_rows;
            int32_t bin = sort_entry(start->bins[start->group_start[group] + used[group]++]);
            for (int32_t pick = 0; pick < option->pick_count; pick++)
                scope_place(&scope, listing->item_of[picks[pick].item], picks[pick].copies, bin);
        }
        run_offer_packing(cover->run, scope.packing);
        wide raised =
            (wide)max64(0, cover->run->lower_bound + 1 - listing->target) * listing->scale;
        cover->discount = raised > listing->gap ? listing->gap + 1 : (int64_t)raised;
        cover->abandoned = run_gap_reached(cover->run);
    }
    budget_release(budget, mark);
}

static bool uses_row(const struct listing *listing, const struct option *option, int32_t row) {
    const struct pick *picks = &listing->picks[option->first_pick];
    for (int32_t pick = 0; pick < option->pick_count; pick++)
        if (picks[pick].item == row) return true;
    return option->group_row == row;
}

static int32_t scarcest_row(const struct cover *cover, int64_t slack) {
    const struct listing *listing = cover->listing;
    int32_t best = 0, fewest = INT32_MAX;
    for (int32_t row = 0; row < listing->row_count; row++) {
        int32_t ways = cover->sieve.degree[row];
        if (ways == 0) continue;
        if (row < listing->item_rows && listing->skip[row] <= slack)
            ways = SKIPPABLE_ROW_WEIGHT * (ways + 1);
        if (ways >= fewest) continue;
        fewest = ways;
        best = row;
    }
    return best;
}

static int by_cost(const void *first, const void *second) {
    const struct branch *a = first, *b = second;
    return a->cost != b->cost ? (a->cost > b->cost ? 1 : -1) : a->option - b->option;
}

static int32_t list_branches(const struct cover *cover, const struct shortlist *list, int32_t row,
                             int64_t slack, struct branch *branches) {
    const struct listing *listing = cover->listing;
    const struct sieve *sieve = &cover->sieve;
    int32_t count = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct option *option = &listing->options[list->options[at]];
        if (uses_row(listing, option, row))
            branches[count++] = (struct branch){
                list->options[at], sieve->cost[at] - sieve->least_cost[option->group_row]};
    }
    if (row < listing->item_rows && listing->skip[row] <= slack / cover->supply[row])
        branches[count++] = (struct branch){SKIP, listing->skip[row] - list->tolls[row]};
    qsort(branches, (size_t)count, sizeof *branches, by_cost);
    return count;
}

static void change_supply(struct cover *cover, const struct option *option, int32_t times) {
    const struct pick *picks = &cover->listing->picks[option->first_pick];
    cover->supply[option->group_row] += times;
    for (int32_t pick = 0; pick < option->pick_count; pick++)
        cover->supply[picks[pick].item] += times * picks[pick].copies;
}

/* Keeps the options that the supply still allows. */
static void narrow(const struct cover *cover, const struct shortlist *list,
                   struct shortlist *next) {
    const struct listing *listing = cover->listing;
    int32_t count = 0;
    for (int32_t at = 0; at < list->count; at++) {
        const struct option *option = &listing->options[list->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        bool possible = (cover->supply[option->group_row] > 0) & !cover->barred[list->options[at]];
        for (int32_t pick = 0; pick < option->pick_count; pick++)
            possible &= picks[pick].copies <= cover->supply[picks[pick].item];
        next->options[count] = list->options[at];
        count += possible;
    }
    next->count = count;
    next->loss_left = list->loss_left;
    next->waste_left = list->waste_left;
    memcpy(next->tolls, list->tolls, (size_t)listing->item_rows * sizeof *next->tolls);
    budget_spend(cover->run->budget, 50 + 5 * (int64_t)list->count);
}

static bool allocate_shortlist(struct cover *cover, int32_t count, struct shortlist *list) {
    struct budget *budget = cover->run->budget;
    *list = (struct shortlist){.options = BUDGET_RAW(budget, int32_t, count),
                               .tolls = BUDGET_RAW(budget, int64_t, cover->listing->item_rows)};
    return list->options && list->tolls;
}

static void explore(struct cover *cover, struct shortlist *list);

static void skip_row(struct cover *cover, const struct shortlist *list, struct shortlist *next,
                     int32_t row) {
    int32_t pieces = cover->supply[row];
    cover->supply[row] = 0;
    narrow(cover, list, next);
    next->loss_left -= pieces * cover->listing->skip[row];
    explore(cover, next);
    cover->supply[row] = pieces;
}

static void take_option(struct cover *cover, const struct shortlist *list, struct shortlist *next,
                        int32_t number) {
    const struct option *option = &cover->listing->options[number];
    change_supply(cover, option, -1);
    cover->taken[cover->taken_count++] = number;
    narrow(cover, list, next);
    next->loss_left -= option->loss;
    next->waste_left -= option->waste;
    explore(cover, next);
    cover->taken_count--;
    change_supply(cover, option, 1);
    cover->barred[number] = true;
}

static void branch_out(struct cover *cover, const struct shortlist *list, int64_t slack) {
    struct budget *budget = cover->run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t row = scarcest_row(cover, slack), count = 0, at = 0;
    struct branch *branches = BUDGET_RAW(budget, struct branch, cover->sieve.degree[row] + 1);
    struct shortlist next;
    if (allocate_shortlist(cover, list->count, &next) && branches)
        count = list_branches(cover, list, row, slack, branches);
    cover->depth++;
    for (; at < count && !cover->abandoned; at++) {
        if (branches[at].option == SKIP)
            skip_row(cover, list, &next, row);
        else
            take_option(cover, list, &next, branches[at].option);
    }
    cover->depth--;
    while (at-- > 0)
        if (branches[at].option != SKIP) cover->barred[branches[at].option] = false;
    budget_release(budget, mark);
}

static void explore(struct cover *cover, struct shortlist *list) {
    const struct budget *budget = cover->run->budget;
    if (budget_stopped(budget) || budget->work > cover->deadline || cover->depth > MOST_DEPTH)
        cover->abandoned = true;
    int64_t slack = list->loss_left - cover->discount;
    int steps = cover->depth == 0 ? FIRST_TOLL_STEPS : TOLL_STEPS;
    if (cover->abandoned || slack < 0 ||
        !sieve_shake(&cover->sieve, list, slack, list->count < FEW_OPTIONS ? 0 : steps))
        return;
    if (list->count == 0)
        record(cover);
    else
        branch_out(cover, list, slack);
}

bool cover_search(struct run *run, const struct listing *listing, int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    struct cover cover = {.run = run,
                          .listing = listing,
                          .deadline = budget->work + work_limit,
                          .supply = BUDGET_RAW(budget, int32_t, listing->row_count),
                          .barred = BUDGET_NEW(budget, bool, listing->option_count),
                          .taken = BUDGET_RAW(budget, int32_t, listing->scope->problem->bin_count)};
    struct shortlist list;
    if (cover.supply && cover.barred && cover.taken &&
        allocate_shortlist(&cover, listing->option_count, &list) &&
        sieve_open(budget, listing, cover.supply, &cover.sieve)) {
        memcpy(cover.supply, listing->supply, (size_t)listing->row_count * sizeof *cover.supply);
        memset(list.tolls, 0, (size_t)listing->item_rows * sizeof *list.tolls);
        for (; list.count < listing->option_count; list.count++)
            list.options[list.count] = list.count;
        list.loss_left = listing->gap;
        list.waste_left = listing->most_waste;
        explore(&cover, &list);
    }
    budget_release(budget, mark);
    return !cover.abandoned && !budget_stopped(budget);
}
