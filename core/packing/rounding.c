#include "packing/rounding.h"

#include "packing/greedy.h"
#include "support/random.h"

#include <math.h>

#define NEGLIGIBLE 1e-4

struct rounder {
    const struct master *master;
    struct residual *residual;
    uint64_t *random;
    double noise;    /* up to this much is taken off each level */
    int32_t margin;  /* if not 0, each pattern is used so many times less than its level */
    bool closing;    /* a knapsack that gets a pattern gets nothing else */
    int32_t *taken;  /* knapsacks so far, in each group */
    int32_t *supply; /* what is left of each row */
    int32_t *best;   /* for each row, an item of it with no better one left */
};

/* The patterns in use, the most used first. */
static int32_t rank_patterns(const struct rounder *rounder, sort_slot *ranks, int64_t *keys) {
    const struct columns *columns = &rounder->master->columns;
    int32_t count = 0;
    for (int32_t at = 0; at < columns->count; at++) {
        if (columns->at[at].selection || columns->at[at].level < NEGLIGIBLE) continue;
        double noise = rounder->noise * random_fraction(rounder->random);
        keys[at] = (int64_t)(1000 * (fmax(0, 1 - columns->at[at].level) + noise));
        ranks[count++] = (sort_slot)at;
    }
    sort_by_size(ranks, ranks + count, count, keys);
    return count;
}

static void place_pick(const struct rounder *rounder, struct pick pick, int32_t knapsack) {
    struct residual *residual = rounder->residual;
    int32_t *item = &rounder->best[pick.item];
    rounder->supply[pick.item] -= pick.copies;
    while (pick.copies > 0) {
        while (residual->most[*item] == 0) *item = residual_next_alike(residual, *item);
        int32_t copies = min32(pick.copies, residual->most[*item]);
        residual_place(residual, *item, copies, knapsack);
        pick.copies -= copies;
    }
}

static bool take_stock(struct rounder *rounder) {
    const struct residual *residual = rounder->residual;
    struct budget *budget = rounder->master->budget;
    rounder->taken = BUDGET_NEW(budget, int32_t, residual->group_count);
    rounder->supply = BUDGET_NEW(budget, int32_t, residual->problem->item_count);
    rounder->best = BUDGET_RAW(budget, int32_t, residual->problem->item_count);
    if (!rounder->taken || !rounder->supply || !rounder->best) return false;
    for (int32_t item = 0; item < residual->problem->item_count; item++) {
        rounder->supply[residual_leader(residual, item)] += residual->most[item];
        rounder->best[item] = item;
    }
    return true;
}

static bool place_pattern(const struct rounder *rounder, const struct column *column) {
    struct residual *residual = rounder->residual;
    const struct pick *picks = columns_picks(&rounder->master->columns, column);
    for (int32_t at = 0; at < column->pick_count; at++)
        if (picks[at].copies > rounder->supply[picks[at].item]) return false;
    int32_t group = residual_group_for(residual, column->weight), *taken = rounder->taken;
    while (group < residual->group_count && taken[group] == residual_group_size(residual, group))
        group++;
    if (group == residual->group_count) return false;
    int32_t knapsack =
        sort_entry(residual->knapsacks[residual->group_start[group] + taken[group]++]);
    for (int32_t at = 0; at < column->pick_count; at++) place_pick(rounder, picks[at], knapsack);
    if (rounder->closing) residual->room[knapsack] = 0;
    return true;
}

static int32_t place_patterns(struct rounder rounder, int32_t most) {
    const struct columns *columns = &rounder.master->columns;
    struct budget *budget = rounder.master->budget;
    budget_mark mark = budget_take_mark(budget);
    sort_slot *ranks = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)columns->count);
    int64_t *keys = BUDGET_RAW(budget, int64_t, columns->count);

    int32_t count =
        ranks && keys && take_stock(&rounder) ? rank_patterns(&rounder, ranks, keys) : 0;
    int32_t placed = 0;
    for (int32_t rank = 0; rank < count; rank++) {
        const struct column *column = &columns->at[sort_entry(ranks[rank])];
        double times = rounder.margin ? fmax(0, column->level - rounder.margin)
                                      : fmax(1, column->level + NEGLIGIBLE);
        int32_t end = (int32_t)fmin(most, placed + times);
        while (placed < end && place_pattern(&rounder, column)) placed++;
    }
    budget_spend(budget, 20 * (int64_t)placed);
    budget_release(budget, mark);
    return placed;
}

void rounding_offer(struct run *run, const struct master *master, int tries) {
    if (!tuning.use_rounding) return;
    enum technique outer = budget_enter(run->budget, TECHNIQUE_ROUNDING);
    budget_mark mark = budget_take_mark(run->budget);
    uint64_t random = (uint64_t)run->budget->work;
    struct residual residual;
    struct rounder rounder = {.master = master, .residual = &residual, .random = &random};
    for (bool more = residual_clone(run->budget, master->residual, &residual); more;) {
        place_patterns(rounder, INT32_MAX);
        greedy_finish(run, &residual);
        more = --tries > 0 && run->lower_bound < run->upper_bound && !budget_stopped(run->budget);
        if (more) residual_assign(&residual, master->residual);
        rounder.noise = tuning.rounding_noise;
    }
    budget_release(run->budget, mark);
    budget_leave(run->budget, outer);
}

int32_t rounding_fix(const struct master *master, int32_t count, double noise, uint64_t *random,
                     struct residual *residual) {
    struct rounder rounder = {
        .master = master, .residual = residual, .random = random, .noise = noise, .closing = true};
    return place_patterns(rounder, count);
}

int32_t rounding_fix_bulk(const struct master *master, int32_t margin, uint64_t *random,
                          struct residual *residual) {
    struct rounder rounder = {.master = master,
                              .residual = residual,
                              .random = random,
                              .margin = margin,
                              .closing = true};
    return place_patterns(rounder, INT32_MAX);
}
