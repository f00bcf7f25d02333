/* Exact cover by depth-first search. It branches on the row with the fewest options, and bars an
 * option once its branch is done, so equal bins and equal pieces are never tried in two orders. All
 * pruning is by integer sums of losses and waste; odds only order the branches, or thin them out
 * when a complete search is not asked for. */
#include "packing/cover.h"

#include "packing/odds.h"
#include "packing/sieve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SKIP = -1, MOST_DEPTH = 2000 };

struct branch {
    int32_t option; /* or SKIP, to leave the item's remaining pieces out */
    float odds;
};

struct cover {
    struct run *run;
    const struct listing *listing;
    int64_t deadline; /* in work */
    bool guided, complete, abandoned;
    int64_t discount; /* of the gap, since a packing was found */
    int32_t *supply, *degree;
    struct sieve sieve;
    int64_t target;
    bool *barred; /* for each option */
    int32_t *taken, taken_count;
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
            int32_t bin = order_entry(start->bins[start->group_start[group] + used[group]++]);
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
        if (cover->degree[row] == 0) continue;
        int32_t ways = cover->degree[row];
        if (row < listing->item_rows && listing->skip[row] <= slack) ways = (int32_t)4 * (ways + 1);
        if (ways < fewest) fewest = ways, best = row;
    }
    return best;
}

/* The row whose odds are the most concentrated. */
static int32_t surest_row(const struct cover *cover, const struct choices *choices,
                          float *sureness) {
    const struct listing *listing = cover->listing;
    memset(sureness, 0, (size_t)listing->row_count * sizeof *sureness);
    for (int32_t at = 0; at < choices->count; at++) {
        const struct option *option = &listing->options[choices->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        float odds = fminf(1, choices->odds[at]), square = odds * odds;
        sureness[option->group_row] += square;
        for (int32_t pick = 0; pick < option->pick_count; pick++)
            sureness[picks[pick].item] += square;
    }
    int32_t best = 0;
    float most = -1;
    for (int32_t row = 0; row < listing->row_count; row++) {
        if (cover->degree[row] == 0) continue;
        float score = sureness[row] / (float)cover->supply[row] + 0.1F / (float)cover->degree[row];
        if (score > most) most = score, best = row;
    }
    return best;
}

static int by_odds(const void *first, const void *second) {
    const struct branch *a = first, *b = second;
    return a->odds != b->odds ? (a->odds < b->odds ? 1 : -1) : a->option - b->option;
}

static int32_t list_branches(const struct cover *cover, const struct choices *choices, int32_t row,
                             int64_t slack, struct branch *branches) {
    const struct listing *listing = cover->listing;
    int32_t count = 0;
    for (int32_t at = 0; at < choices->count; at++)
        if (uses_row(listing, &listing->options[choices->options[at]], row))
            branches[count++] = (struct branch){
                choices->options[at],
                cover->guided
                    ? choices->odds[at]
                    : -(float)(cover->sieve.cost[at] -
                               cover->sieve
                                   .least_cost[listing->options[choices->options[at]].group_row])};
    if (row < listing->item_rows && listing->skip[row] <= slack / cover->supply[row])
        branches[count++] = (struct branch){
            SKIP, cover->guided ? choices->skip_odds[row] / (float)cover->supply[row]
                                : (float)(choices->tolls[row] - listing->skip[row])};
    qsort(branches, (size_t)count, sizeof *branches, by_odds);
    return count;
}

static void change_supply(struct cover *cover, const struct option *option, int32_t times) {
    const struct pick *picks = &cover->listing->picks[option->first_pick];
    cover->supply[option->group_row] += times;
    for (int32_t pick = 0; pick < option->pick_count; pick++)
        cover->supply[picks[pick].item] += times * picks[pick].copies;
}

static void narrow(const struct cover *cover, const struct choices *choices, struct choices *next) {
    const struct listing *listing = cover->listing;
    int32_t count = 0;
    for (int32_t at = 0; at < choices->count; at++) {
        const struct option *option = &listing->options[choices->options[at]];
        const struct pick *picks = &listing->picks[option->first_pick];
        bool possible =
            (cover->supply[option->group_row] > 0) & !cover->barred[choices->options[at]];
        for (int32_t pick = 0; pick < option->pick_count; pick++)
            possible &= picks[pick].copies <= cover->supply[picks[pick].item];
        next->options[count] = choices->options[at];
        next->odds[count] = choices->odds[at];
        count += possible;
    }
    next->count = count;
    next->loss_left = choices->loss_left;
    next->waste_left = choices->waste_left;
    next->loss_penalty = choices->loss_penalty;
    next->waste_penalty = choices->waste_penalty;
    memcpy(next->tolls, choices->tolls, (size_t)listing->item_rows * sizeof *next->tolls);
    memcpy(next->skip_odds, choices->skip_odds, (size_t)listing->item_rows * sizeof(float));
    budget_spend(cover->run->budget, 50 + 5 * (int64_t)choices->count);
}

static bool allocate_choices(struct cover *cover, int32_t count, struct choices *choices) {
    struct budget *budget = cover->run->budget;
    *choices = (struct choices){
        .options = BUDGET_RAW(budget, int32_t, count),
        .odds = BUDGET_RAW(budget, float, (int64_t)count + cover->listing->row_count)};
    choices->tolls = BUDGET_RAW(budget, int64_t, cover->listing->item_rows);
    choices->skip_odds = choices->odds + count;
    return choices->tolls && choices->options && choices->odds;
}

static void explore(struct cover *cover, struct choices *choices, double credit, int depth);

static void follow(struct cover *cover, const struct choices *choices, struct choices *next,
                   int32_t row, int32_t number, double credit, int depth) {
    const struct listing *listing = cover->listing;
    if (number == SKIP) {
        int32_t pieces = cover->supply[row];
        cover->supply[row] = 0;
        narrow(cover, choices, next);
        next->loss_left -= pieces * listing->skip[row];
        explore(cover, next, credit, depth + 1);
        cover->supply[row] = pieces;
        return;
    }
    const struct option *option = &listing->options[number];
    change_supply(cover, option, -1);
    cover->taken[cover->taken_count++] = number;
    narrow(cover, choices, next);
    next->loss_left -= option->loss;
    next->waste_left -= option->waste;
    explore(cover, next, credit, depth + 1);
    cover->taken_count--;
    change_supply(cover, option, 1);
    cover->barred[number] = true;
}

/* `credit` is roughly how many paths a guided search may still follow from here. */
static void explore(struct cover *cover, struct choices *choices, double credit, int depth) {
    struct budget *budget = cover->run->budget;
    if (budget_stopped(budget) || budget->work > cover->deadline || depth > MOST_DEPTH)
        cover->abandoned = true;
    int64_t slack = choices->loss_left - cover->discount;
    int steps = choices->count < 20 ? 0 : depth == 0 ? (int)20 : (int)8;
    if (cover->abandoned || slack < 0 || !sieve_shake(&cover->sieve, choices, slack, steps)) return;
    if (choices->count == 0) {
        record(cover);
        return;
    }
    budget_mark mark = budget_take_mark(budget);
    struct choices next;
    int32_t row = scarcest_row(cover, slack);
    bool weigh = cover->guided && choices->count > 60 && cover->degree[row] > 1;
    bool hopeless = false;
    if (allocate_choices(cover, choices->count, &next) && weigh) {
        double imbalance = odds_balance(budget, cover->listing, cover->supply, cover->degree,
                                        choices, depth ? (int)8 : 100);
        hopeless = depth > 0 && imbalance > 100;
        row = surest_row(cover, choices, next.skip_odds);
    }
    struct branch *branches = BUDGET_RAW(budget, struct branch, cover->degree[row] + 1);
    int32_t count =
                budget_stopped(budget) ? 0 : list_branches(cover, choices, row, slack, branches),
            at = 0;
    double total = 1e-30;
    for (int32_t i = 0; i < count; i++) total += branches[i].odds;
    for (; at < count && !cover->abandoned && !hopeless; at++) {
        double share = weigh ? credit * branches[at].odds / total : credit;
        if (weigh && at > 0 && share < 1) break;
        follow(cover, choices, &next, row, branches[at].option, share, depth);
    }
    cover->complete &= at == count;
    while (at-- > 0)
        if (branches[at].option != SKIP) cover->barred[branches[at].option] = false;
    budget_release(budget, mark);
}

static bool search(struct run *run, const struct listing *listing, int64_t work_limit,
                   bool guided) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int32_t rows = listing->row_count;
    struct cover cover = {.run = run,
                          .listing = listing,
                          .deadline = budget->work + work_limit,
                          .guided = guided,
                          .supply = BUDGET_RAW(budget, int32_t, rows),
                          .barred = BUDGET_NEW(budget, bool, listing->option_count),
                          .taken = BUDGET_RAW(budget, int32_t, listing->scope->problem->bin_count)};
    struct choices choices;
    double credit = 1;
    if (allocate_choices(&cover, listing->option_count, &choices) &&
        sieve_open(budget, listing, cover.supply, &cover.sieve) && !budget_stopped(budget)) {
        cover.degree = cover.sieve.degree;
        memset(choices.tolls, 0, (size_t)listing->item_rows * sizeof *choices.tolls);
        memcpy(cover.supply, listing->supply, (size_t)rows * sizeof *cover.supply);
        for (int32_t row = 0; row < listing->item_rows; row++)
            choices.skip_odds[row] = listing->skip[row] <= listing->gap ? 1 : 0;
        for (; choices.count < listing->option_count; choices.count++) {
            choices.options[choices.count] = choices.count;
            choices.odds[choices.count] = (float)exp(
                -2.0 * listing->options[choices.count].pick_count -
                (double)listing->options[choices.count].loss / ((double)listing->gap + 1));
        }
        choices.loss_left = listing->gap;
        choices.waste_left = listing->most_waste;
        for (; !cover.complete && !cover.abandoned; credit *= 8) {
            cover.complete = true;
            explore(&cover, &choices, credit, 0);
        }
    }
    budget_release(budget, mark);
    return cover.complete && !cover.abandoned && !budget_stopped(budget);
}

bool cover_exhaust(struct run *run, const struct listing *listing, int64_t work_limit) {
    return search(run, listing, work_limit, false);
}

bool cover_seek(struct run *run, const struct listing *listing, int64_t work_limit) {
    return search(run, listing, work_limit, true);
}
