/* An overfull knapsack is refilled from its own items, the most profitable first. What is left over
 * goes, in the same order, to the knapsack with most room. A speck that still finds none may push
 * out an item that earns less. Every fit is tested in exact decimals.
 */
#include "instance/refit.h"

#include <stdlib.h>
#include <string.h>

struct space {
    struct decimal_sum room;
    bool overfull;
};

struct stray {
    int64_t profit;
    int32_t item, copy;
};

struct repair {
    const struct scaling *scaling;
    int32_t *place_of_copy;
    struct space *spaces; /* by place */
    int32_t *heap;        /* places, the roomiest at index 1 */
    struct stray *strays;
    size_t stray_count;
};

static mkp_number weight_of(const struct repair *repair, int32_t item) {
    return series_at(&repair->scaling->instance->weight, item);
}

static void measure_room(struct repair *repair) {
    const mkp_instance *instance = repair->scaling->instance;
    struct space *space = repair->spaces + 1;
    memset(space, 0, (size_t)instance->knapsacks.total_quantity * sizeof *space);
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        for (int32_t left = instance->knapsacks.quantity[knapsack]; left > 0; left--)
            decimal_add(&space++->room, series_at(&instance->capacity, knapsack));
    for (int32_t item = 0, copy = 0; item < instance->items.count; item++)
        for (int32_t left = instance->items.quantity[item]; left > 0; left--, copy++) {
            if (repair->place_of_copy[copy] == NO_PLACE) continue;
            space = &repair->spaces[repair->place_of_copy[copy]];
            decimal_subtract(&space->room, weight_of(repair, item));
            space->overfull = space->room.whole < 0;
        }
}

static int by_falling_profit(const void *left, const void *right) {
    const struct stray *first = left, *second = right;
    if (first->profit != second->profit) return first->profit < second->profit ? 1 : -1;
    return first->copy - second->copy;
}

/* Empties the overfull knapsacks, and lists their items with the weightless ones left out. */
static void gather_strays(struct repair *repair) {
    repair->stray_count = 0;
    const struct problem_source *source = &repair->scaling->source;
    for (int32_t item = 0, copy = 0; item < source->item_count; item++)
        for (int32_t left = source->copies[item]; left > 0; left--, copy++) {
            struct space *space = &repair->spaces[repair->place_of_copy[copy]];
            if (space->overfull) decimal_add(&space->room, weight_of(repair, item));
            if (space->overfull ||
                (space == &repair->spaces[NO_PLACE] && scaling_weightless(repair->scaling, item)))
                repair->strays[repair->stray_count++] =
                    (struct stray){source->profit[item], item, copy};
        }
    qsort(repair->strays, repair->stray_count, sizeof *repair->strays, by_falling_profit);
}

/* Puts the stray there if it fits, and else leaves it out. */
static void try_place(struct repair *repair, const struct stray *stray, int32_t place) {
    struct decimal_sum *room = &repair->spaces[place].room;
    bool fits = place != NO_PLACE && decimal_sum_compare(room, weight_of(repair, stray->item)) >= 0;
    if (fits) decimal_subtract(room, weight_of(repair, stray->item));
    repair->place_of_copy[stray->copy] = fits ? place : NO_PLACE;
}

static bool roomier(const struct repair *repair, int64_t first, int64_t second) {
    return decimal_sums_compare(&repair->spaces[repair->heap[first]].room,
                                &repair->spaces[repair->heap[second]].room) > 0;
}

static void sift_down(struct repair *repair, int64_t parent) {
    int64_t last = repair->scaling->problem.knapsack_count;
    for (int64_t child = 2 * parent; child <= last; parent = child, child *= 2) {
        child += child < last && roomier(repair, child + 1, child);
        if (!roomier(repair, child, parent)) return;
        int32_t place = repair->heap[parent];
        repair->heap[parent] = repair->heap[child];
        repair->heap[child] = place;
    }
}

static void place_strays(struct repair *repair) {
    const struct stray *end = repair->strays + repair->stray_count;
    for (const struct stray *stray = repair->strays; stray < end; stray++)
        try_place(repair, stray, repair->place_of_copy[stray->copy]);
    for (int32_t place = repair->scaling->problem.knapsack_count; place > 0; place--) {
        repair->heap[place] = place;
        sift_down(repair, place);
    }
    for (const struct stray *stray = repair->strays; stray < end; stray++) {
        if (repair->place_of_copy[stray->copy] != NO_PLACE) continue;
        try_place(repair, stray, repair->heap[1]);
        sift_down(repair, 1);
    }
}

static void mend(struct repair *repair) {
    measure_room(repair);
    gather_strays(repair);
    place_strays(repair);
}

/* Crowds the weightless items still left out into the knapsack of the item that earns least, if
 * they earn more than it does. False if there are none. */
static bool crowd_in_specks(struct repair *repair) {
    const struct problem_source *source = &repair->scaling->source;
    int64_t least = INT64_MAX;
    int32_t host = NO_PLACE;
    const int32_t *place = repair->place_of_copy;
    for (int32_t item = 0; item < source->item_count; item++)
        for (int32_t left = source->copies[item]; left > 0; left--, place++)
            if (*place != NO_PLACE && source->weight[item] > 0 && source->profit[item] < least) {
                least = source->profit[item];
                host = *place;
            }
    bool any = false;
    for (const struct stray *stray = repair->strays; stray < repair->strays + repair->stray_count;
         stray++)
        if (repair->place_of_copy[stray->copy] == NO_PLACE && source->weight[stray->item] == 0 &&
            stray->profit > least) {
            repair->place_of_copy[stray->copy] = host;
            any = true;
        }
    return any;
}

bool refit_packing(const struct scaling *scaling, const int32_t *packing, int32_t *place_of_copy) {
    if (!placement_from_packing(scaling, packing, place_of_copy)) return false;
    if (scaling->weight_grid.exact) return true;
    size_t places = (size_t)scaling->problem.knapsack_count + 1;
    size_t copies = (size_t)scaling->instance->items.total_quantity;
    struct repair repair = {.scaling = scaling,
                            .place_of_copy = place_of_copy,
                            .spaces = calloc(places, sizeof(struct space)),
                            .heap = calloc(places + 1, sizeof(int32_t)),
                            .strays = reallocarray(NULL, copies + 1, sizeof(struct stray))};
    bool allocated = repair.spaces && repair.heap && repair.strays;
    if (allocated) {
        mend(&repair);
        if (crowd_in_specks(&repair)) mend(&repair);
    }
    free(repair.spaces);
    free(repair.heap);
    free(repair.strays);
    return allocated;
}
