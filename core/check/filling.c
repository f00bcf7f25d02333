/* A list of fillings that grows parcel by parcel, after Nemhauser and Ullmann (1969).
 *
 * The list is in lexicographic order of the room used, which adding a parcel preserves, so each
 * step is a merge. A filling is dropped if a neighbour dominates it, or by a Lagrangian bound: it
 * can gain no more than the tolls on its free room, plus what the parcels ahead are worth beyond
 * their tolls. The parcels about which the tolls leave least doubt come first, which keeps the list
 * short.
 */
#include "check/filling.h"

#include "check/tolls.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_FILLINGS = 16, SAMPLES = 31, WORK_PER_FILLING = 10 };

/* Values are scaled up to about this total, so that whole tolls are fine enough. */
#define SCALED_TOTAL ((wide)1 << 100)

struct list {
    int64_t count, allocated;
    wide *values;
    int64_t *used; /* a row of dimensions for each filling */
};

/* A batch, with what is still to come after it. */
struct stage {
    const struct batch *batch;
    wide surplus; /* the most that it is worth beyond its tolls, if its ticket is taken */
    wide surplus_ahead;
    int64_t *smallest; /* in each dimension, of the parcels from this batch on */
};

struct search {
    struct budget *budget;
    const struct cargo *cargo;
    int64_t width;
    wide unit, *tolls;
    wide best, enough; /* only fillings worth a unit more than `enough` are sought */
    wide abandoned;    /* the highest bound of a filling that was dropped for want of width */
    wide surplus_ahead;
    const int64_t *smallest_ahead;
    struct list list, spare, aside;
};

static wide larger(wide a, wide b) { return a > b ? a : b; }

static int64_t *row_of(const struct search *search, const struct list *list, int64_t index) {
    return &list->used[index * search->cargo->dimensions];
}

/* ---- The order of the batches ---- */

static wide surplus_of(const struct search *search, const struct parcel *parcel) {
    wide surplus = parcel->value * search->unit;
    for (int32_t at = 0; at < search->cargo->dimensions; at++)
        surplus -= search->tolls[at] * parcel->size[at];
    return surplus;
}

static int by_falling_certainty(const void *left, const void *right) {
    const struct stage *first = left, *second = right;
    wide lag = larger(second->surplus, -second->surplus) - larger(first->surplus, -first->surplus);
    if (lag == 0) lag = first->batch - second->batch;
    return (lag > 0) - (lag < 0);
}

static struct stage *plan_stages(const struct search *search) {
    const struct cargo *cargo = search->cargo;
    struct stage *stages = BUDGET_NEW(search->budget, struct stage, cargo->batch_count);
    int64_t *smallest = BUDGET_RAW(search->budget, int64_t, cargo->dimensions * cargo->batch_count);
    if (!stages || !smallest) return NULL;
    for (int64_t at = 0; at < cargo->batch_count; at++) {
        const struct batch *batch = stages[at].batch = &cargo->batches[at];
        stages[at].surplus = surplus_of(search, batch->parcels);
        for (int64_t index = 1; index < batch->count; index++)
            stages[at].surplus += larger(0, surplus_of(search, &batch->parcels[index]));
    }
    qsort(stages, (size_t)cargo->batch_count, sizeof *stages, by_falling_certainty);
    for (int64_t at = cargo->batch_count - 1; at >= 0; at--) {
        struct stage *stage = &stages[at], *next = at + 1 < cargo->batch_count ? stage + 1 : NULL;
        if (next) stage->surplus_ahead = next->surplus_ahead + larger(0, next->surplus);
        stage->smallest = &smallest[at * cargo->dimensions];
        for (int32_t dimension = 0; dimension < cargo->dimensions; dimension++) {
            int64_t least = next ? next->smallest[dimension] : INT64_MAX;
            for (int64_t index = stage->batch->ticketed; index < stage->batch->count; index++)
                least = min64(least, stage->batch->parcels[index].size[dimension]);
            stage->smallest[dimension] = least;
        }
    }
    return stages;
}

/* ---- The list ---- */

static bool start_list(const struct search *search, struct list *list) {
    *list = (struct list){
        0, FIRST_FILLINGS, BUDGET_NEW(search->budget, wide, FIRST_FILLINGS),
        BUDGET_NEW(search->budget, int64_t, (int64_t)search->cargo->dimensions * FIRST_FILLINGS)};
    return list->values && list->used;
}

static bool make_room(const struct search *search, struct list *list, int64_t count) {
    if (count <= list->allocated) return true;
    list->allocated = count + count / 2;
    list->values = budget_resize(search->budget, list->values, list->allocated, sizeof(wide));
    list->used = budget_resize(search->budget, list->used,
                               list->allocated * search->cargo->dimensions, sizeof(int64_t));
    return list->values && list->used;
}

static void swap(struct list *one, struct list *other) {
    struct list held = *one;
    *one = *other;
    *other = held;
}

/* The most that the filling can come to be worth. */
static wide bound_of(const struct search *search, const struct list *list, int64_t index) {
    const int64_t *used = row_of(search, list, index);
    wide gain = search->surplus_ahead;
    for (int32_t at = 0; at < search->cargo->dimensions; at++) {
        int64_t room = search->cargo->room[at] - used[at];
        if (room < search->smallest_ahead[at]) return list->values[index];
        gain += search->tolls[at] * room;
    }
    return list->values[index] + gain;
}

/* By the filling before it, which uses no more of the last dimension if they agree on the others.
 */
static bool dominated(const struct search *search, const struct list *list, int64_t index) {
    if (index == 0 || list->values[index - 1] < list->values[index]) return false;
    const int64_t *before = row_of(search, list, index - 1), *used = row_of(search, list, index);
    for (int32_t at = 0; at < search->cargo->dimensions; at++)
        if (before[at] > used[at]) return false;
    return true;
}

/* Appends a filling, with the parcel unless that is NULL, if it fits and is worth keeping. */
static void append(struct search *search, const struct list *from, int64_t index,
                   const struct parcel *parcel) {
    struct list *list = &search->spare;
    const int64_t *before = row_of(search, from, index);
    int64_t *used = row_of(search, list, list->count);
    for (int32_t at = 0; at < search->cargo->dimensions; at++) {
        used[at] = before[at] + (parcel ? parcel->size[at] : 0);
        if (used[at] > search->cargo->room[at]) return;
    }
    wide value = from->values[index] + (parcel ? parcel->value * search->unit : 0);
    list->values[list->count] = value;
    search->best = larger(search->best, value);
    search->enough = larger(search->enough, value);
    if (!dominated(search, list, list->count) &&
        bound_of(search, list, list->count) >= search->enough + search->unit)
        list->count++;
}

/* Of two that use the same room, the one worth more comes first. */
static bool comes_first(const struct search *search, const struct list *plain, int64_t same,
                        int64_t changed, const struct parcel *parcel) {
    const int64_t *left = row_of(search, plain, same);
    const int64_t *right = row_of(search, &search->list, changed);
    for (int32_t at = 0; at < search->cargo->dimensions; at++) {
        int64_t lead = right[at] + (parcel ? parcel->size[at] : 0) - left[at];
        if (lead != 0) return lead > 0;
    }
    return plain->values[same] >=
           search->list.values[changed] + (parcel ? parcel->value * search->unit : 0);
}

static int by_value(const void *left, const void *right) {
    const wide *first = left, *second = right;
    return (*first > *second) - (*first < *second);
}

/* Drops about half of the list: the fillings of lower bound. */
static void thin_out(struct search *search) {
    struct list *list = &search->list;
    wide samples[SAMPLES];
    for (int64_t at = 0; at < SAMPLES; at++)
        samples[at] = bound_of(search, list, at * list->count / SAMPLES);
    qsort(samples, SAMPLES, sizeof *samples, by_value);
    wide median = samples[SAMPLES / 2];
    int64_t kept = 0, ties = 0;
    for (int64_t index = 0; index < list->count; index++) {
        wide bound = bound_of(search, list, index);
        if (bound < median || (bound == median && ties++ % 2 == 0)) continue;
        list->values[kept] = list->values[index];
        memmove(row_of(search, list, kept++), row_of(search, list, index),
                (size_t)search->cargo->dimensions * sizeof(int64_t));
    }
    list->count = kept;
    search->abandoned = larger(search->abandoned, median);
}

/* The list becomes `plain`, merged with what it was and the parcel. False if the budget stopped. */
static bool merge(struct search *search, const struct list *plain, const struct parcel *parcel) {
    const struct list *list = &search->list;
    if (!make_room(search, &search->spare, plain->count + list->count)) return false;
    search->spare.count = 0;
    for (int64_t same = 0, changed = 0; same < plain->count || changed < list->count;) {
        if (budget_spend(search->budget, WORK_PER_FILLING + search->cargo->dimensions))
            return false;
        if (changed == list->count ||
            (same < plain->count && comes_first(search, plain, same, changed, parcel)))
            append(search, plain, same++, NULL);
        else
            append(search, list, changed++, parcel);
    }
    swap(&search->list, &search->spare);
    while (list->count > search->width) thin_out(search);
    return true;
}

/* The fillings that go without the class wait aside, while the others take its ticket. */
static bool offer_class(struct search *search, const struct stage *stage) {
    const struct parcel *ticket = stage->batch->parcels;
    search->surplus_ahead += stage->surplus - surplus_of(search, ticket);
    if (!make_room(search, &search->aside, search->list.count)) return false;
    size_t count = (size_t)search->list.count;
    memcpy(search->aside.values, search->list.values, count * sizeof(wide));
    memcpy(search->aside.used, search->list.used,
           count * (size_t)search->cargo->dimensions * sizeof(int64_t));
    search->aside.count = search->list.count;
    if (!merge(search, &(struct list){0}, ticket)) return false;
    for (const struct parcel *parcel = ticket + 1; parcel < ticket + stage->batch->count;
         parcel++) {
        search->surplus_ahead -= larger(0, surplus_of(search, parcel));
        if (!merge(search, &search->list, parcel)) return false;
    }
    return merge(search, &search->aside, NULL);
}

static bool offer_all(struct search *search) {
    const struct stage *stages = plan_stages(search);
    if (!stages || !start_list(search, &search->list) || !start_list(search, &search->spare) ||
        !start_list(search, &search->aside))
        return false;
    search->list.count = 1; /* the empty filling */
    for (const struct stage *stage = stages; stage < stages + search->cargo->batch_count; stage++) {
        search->surplus_ahead = stage->surplus_ahead;
        search->smallest_ahead = stage->smallest;
        if (!(stage->batch->ticketed ? offer_class(search, stage)
                                     : merge(search, &search->list, stage->batch->parcels)))
            return false;
    }
    return true;
}

void filling_search(struct budget *budget, const struct cargo *cargo, struct bracket *bracket,
                    wide enough, int64_t width) {
    if (cargo->total_value <= enough) {
        bracket->most = larger(bracket->least, cargo->total_value);
        return;
    }
    budget_mark mark = budget_take_mark(budget);
    wide unit = SCALED_TOTAL / cargo->total_value;
    struct search search = {budget,
                            cargo,
                            width,
                            unit,
                            tolls_choose(budget, cargo, unit),
                            .best = bracket->least * unit,
                            .enough = enough * unit};
    if (search.tolls && offer_all(&search)) {
        wide most = larger(search.enough, search.abandoned) / unit;
        if (most < bracket->most) bracket->most = most;
    }
    bracket->least = search.best / unit;
    budget_release(budget, mark);
}
