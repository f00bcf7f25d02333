/* Lists the sets of items that fit the total capacity and beat the incumbent, and tries to share
 * each out among the knapsacks. Every fit and every profit is compared in exact decimals. Doubles
 * only cut off what misses by a margin far above their error.
 */
#include "exact/exhaustive.h"

#include "instance/placement.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_COPIES = 128, MOST_KNAPSACKS = 128, WORK_PER_SET = 150, WORK_PER_KNAPSACK = 25 };

#define MOST_WORK INT64_C(2000000000)
#define MARGIN 1e-12
#define TINY                                                                                       \
    1e-280 /* smaller weights count as 0 and smaller profits as this, so no ratio overflows */

/* One copy of an item. */
struct piece {
    mkp_number profit, weight;
    double rough_profit, rough_weight;
    int32_t copy; /* in the placement */
    bool chosen;
    int32_t knapsack; /* while it is being shared out */
};

struct room {
    struct decimal_sum exact;
    double rough;
};

struct search {
    struct budget *budget;
    struct standing *standing;
    int32_t total_copies;
    int64_t work_limit;

    int32_t piece_count, knapsack_count;
    struct piece pieces[MOST_COPIES]; /* by falling profit / weight, with equal ones together */
    struct piece *heaviest_first[MOST_COPIES];
    struct decimal_sum profit_from[MOST_COPIES + 1]; /* of the pieces from each one on */
    struct room rooms[MOST_KNAPSACKS];
    double size_margin, rough_incumbent;

    struct decimal_sum profit, pooled_room; /* with the chosen pieces */
    struct piece *set[MOST_COPIES];         /* those, heaviest first, while they are shared out */
    int32_t set_size;
};

static double roughly(const struct decimal_sum *sum) {
    return mkp_number_to_double(decimal_sum_round(sum, -MAX_PLACES, ROUND_DOWN));
}

static bool out_of_work(const struct search *search) {
    return budget_stopped(search->budget) || search->budget->work > search->work_limit;
}

/* ---- Sharing a set out ---- */

static bool may_hold(const struct search *search, double weight) {
    double lightest = search->set[search->set_size - 1]->rough_weight, usable = 0;
    for (const struct room *room = search->rooms; room < search->rooms + search->knapsack_count;
         room++)
        if (room->rough + search->size_margin >= lightest) usable += room->rough;
    return usable + search->size_margin >= weight;
}

static bool has_twin_from(const struct search *search, int32_t first, int32_t knapsack) {
    for (int32_t other = first; other < knapsack; other++)
        if (decimal_sums_compare(&search->rooms[other].exact, &search->rooms[knapsack].exact) == 0)
            return true;
    return false;
}

/* Places the set from `next` on, which weighs about `weight`, and leaves the rooms as they were.
 * Pieces of equal weight take knapsacks in order, and of equal rooms only the first is tried. */
static bool share_out(struct search *search, int32_t next, double weight) {
    if (next == search->set_size) return true;
    budget_spend(search->budget, WORK_PER_KNAPSACK * (int64_t)search->knapsack_count);
    if (out_of_work(search) || !may_hold(search, weight)) return false;
    struct piece *piece = search->set[next];
    bool repeats = next > 0 && decimal_compare(search->set[next - 1]->weight, piece->weight) == 0;
    int32_t first = repeats ? search->set[next - 1]->knapsack : 0;
    for (piece->knapsack = first; piece->knapsack < search->knapsack_count; piece->knapsack++) {
        struct room *room = &search->rooms[piece->knapsack];
        double before = room->rough;
        if (before + search->size_margin < piece->rough_weight ||
            has_twin_from(search, first, piece->knapsack))
            continue;
        decimal_subtract(&room->exact, piece->weight);
        room->rough -= piece->rough_weight;
        bool done =
            room->exact.whole >= 0 && share_out(search, next + 1, weight - piece->rough_weight);
        decimal_add(&room->exact, piece->weight);
        room->rough = before;
        if (done) return true;
    }
    return false;
}

/* Makes the chosen pieces the incumbent, if they can be packed. */
static bool pack_chosen(struct search *search) {
    struct standing *standing = search->standing;
    if (decimal_sum_compare(&search->profit, standing->upper_bound) > 0) return false;
    double weight = 0;
    search->set_size = 0;
    for (int32_t i = 0; i < search->piece_count; i++) {
        if (!search->heaviest_first[i]->chosen) continue;
        search->set[search->set_size++] = search->heaviest_first[i];
        weight += search->heaviest_first[i]->rough_weight;
    }
    if (!share_out(search, 0, weight)) return false;
    for (int32_t copy = 0; copy < search->total_copies; copy++)
        standing->place_of_copy[copy] = NO_PLACE;
    for (int32_t i = 0; i < search->set_size; i++)
        standing->place_of_copy[search->set[i]->copy] = search->set[i]->knapsack + 1;
    standing->profit = search->profit;
    search->rough_incumbent = roughly(&standing->profit);
    return true;
}

/* ---- Listing the sets ---- */

/* How the chosen pieces stand, in doubles. */
struct estimate {
    double profit, room;
};

/* By the total of the pieces from `next` on, and by the linear bound. */
static bool may_improve(const struct search *search, int32_t next, struct estimate estimate) {
    for (const struct piece *piece = search->pieces + next;
         piece < search->pieces + search->piece_count && estimate.room > 0; piece++) {
        estimate.profit += piece->rough_weight <= estimate.room
                               ? piece->rough_profit
                               : piece->rough_profit / piece->rough_weight * estimate.room;
        estimate.room -= piece->rough_weight;
    }
    if (estimate.profit * (1 + MARGIN) < search->rough_incumbent) return false;
    struct decimal_sum most = search->profit;
    decimal_add_sum(&most, &search->profit_from[next]);
    return decimal_sums_compare(&most, &search->standing->profit) > 0;
}

static bool alike(const struct piece *first, const struct piece *second) {
    return decimal_compare(first->profit, second->profit) == 0 &&
           decimal_compare(first->weight, second->weight) == 0;
}

/* Extends the chosen set by pieces from `next` on. No superset of what cannot be packed can be. */
static void extend(struct search *search, int32_t next, struct estimate estimate) {
    if (decimal_sums_compare(&search->profit, &search->standing->profit) > 0 &&
        !pack_chosen(search))
        return;
    for (int32_t i = next; i < search->piece_count; i++) {
        struct piece *piece = &search->pieces[i];
        if (i > next && alike(piece - 1, piece)) continue;
        budget_spend(search->budget, WORK_PER_SET);
        if (out_of_work(search) || standing_closed(search->standing) ||
            !may_improve(search, i, estimate))
            return;
        piece->chosen = true;
        decimal_add(&search->profit, piece->profit);
        decimal_subtract(&search->pooled_room, piece->weight);
        if (search->pooled_room.whole >= 0)
            extend(search, i + 1,
                   (struct estimate){estimate.profit + piece->rough_profit,
                                     estimate.room - piece->rough_weight});
        decimal_add(&search->pooled_room, piece->weight);
        decimal_subtract(&search->profit, piece->profit);
        piece->chosen = false;
    }
}

/* ---- Setting out ---- */

static double ratio_of(const struct piece *piece) {
    return piece->rough_weight > 0 ? piece->rough_profit / piece->rough_weight : INFINITY;
}

static int by_falling_ratio(const void *left, const void *right) {
    const struct piece *first = left, *second = right;
    if (ratio_of(first) != ratio_of(second)) return ratio_of(first) < ratio_of(second) ? 1 : -1;
    int order = decimal_compare(second->weight, first->weight);
    if (order == 0) order = decimal_compare(second->profit, first->profit);
    return order != 0 ? order : first->copy - second->copy;
}

static int by_falling_weight(const void *left, const void *right) {
    const struct piece *first = *(struct piece *const *)left;
    const struct piece *second = *(struct piece *const *)right;
    int order = decimal_compare(second->weight, first->weight);
    return order != 0 ? order : first->copy - second->copy;
}

static void list_rooms(struct search *search, const mkp_instance *instance) {
    for (int32_t entry = 0; entry < instance->knapsacks.count; entry++)
        for (int32_t left = instance->knapsacks.quantity[entry]; left > 0; left--) {
            mkp_number capacity = series_at(&instance->capacity, entry);
            struct room *room = &search->rooms[search->knapsack_count++];
            room->rough = mkp_number_to_double(capacity);
            decimal_add(&room->exact, capacity);
            decimal_add(&search->pooled_room, capacity);
        }
    search->size_margin = roughly(&search->pooled_room) * MARGIN + TINY;
}

/* False if there are too many. */
static bool list_pieces(struct search *search, const mkp_instance *instance) {
    mkp_number largest = instance_largest_capacity(instance);
    for (int32_t item = 0, copy = 0; item < instance->items.count;
         copy += instance->items.quantity[item++]) {
        if (!item_may_be_packed(instance, item, largest)) continue;
        if (instance->items.quantity[item] > MOST_COPIES - search->piece_count) return false;
        struct piece piece = {.profit = series_at(&instance->profit, item),
                              .weight = series_at(&instance->weight, item)};
        piece.rough_profit = fmax(mkp_number_to_double(piece.profit), TINY);
        piece.rough_weight = mkp_number_to_double(piece.weight);
        if (piece.rough_weight < TINY) piece.rough_weight = 0;
        for (piece.copy = copy; piece.copy < copy + instance->items.quantity[item]; piece.copy++)
            search->pieces[search->piece_count++] = piece;
    }
    qsort(search->pieces, (size_t)search->piece_count, sizeof *search->pieces, by_falling_ratio);
    for (int32_t i = search->piece_count - 1; i >= 0; i--) {
        search->heaviest_first[i] = &search->pieces[i];
        search->profit_from[i] = search->profit_from[i + 1];
        decimal_add(&search->profit_from[i], search->pieces[i].profit);
    }
    qsort(search->heaviest_first, (size_t)search->piece_count, sizeof *search->heaviest_first,
          by_falling_weight);
    return true;
}

void exhaustive_search(struct budget *budget, const mkp_instance *instance,
                       struct standing *standing) {
    if (instance->knapsacks.total_quantity > MOST_KNAPSACKS) return;
    budget_mark mark = budget_take_mark(budget);
    struct search *search = BUDGET_NEW(budget, struct search, 1);
    if (search && list_pieces(search, instance)) {
        search->budget = budget;
        search->standing = standing;
        search->total_copies = instance->items.total_quantity;
        search->work_limit = budget->work + MOST_WORK;
        search->rough_incumbent = roughly(&standing->profit);
        list_rooms(search, instance);
        extend(search, 0,
               (struct estimate){.room = roughly(&search->pooled_room) + search->size_margin});
        standing->proven = !out_of_work(search);
    }
    budget_release(budget, mark);
}
