/* A problem with some decisions made: copies placed, and limits on the copies still to place.
 *
 * It is the state of a packing heuristic, a node of the search tree, and what a master bounds.
 */
#ifndef MKP_RESIDUAL_H
#define MKP_RESIDUAL_H

#include "model/filling.h"
#include "model/weight_classes.h"
#include "support/sort.h"

enum { ANY_NUMBER = INT32_MAX };

struct residual {
    const struct problem *problem;
    const struct weight_classes *classes; /* NULL where each item is a class of its own */

    int32_t *packing; /* an item's placed copies are its first ones */
    int32_t *placed;  /* for each item */
    int64_t *room;    /* for each knapsack */
    int64_t earned;

    int32_t *least, *most; /* further copies of each item that must, and may, be placed */

    /* At most this many further copies may be placed; exactly this many, if `counted`. */
    int32_t copies_left;
    bool counted;

    /* Knapsacks with room, in groups of equal room, rising. Current after residual_regroup. */
    int32_t group_count;
    int64_t *group_room;
    int32_t *group_start; /* into `knapsacks`, with one more entry for the end */
    sort_slot *knapsacks;
    int64_t total_room;

    /* Under rules, `room` is 1 for a knapsack that may take more and 0 for one that is closed. A
     * group is then a knapsack in use, or consecutive empty ones with one type and the same bars.
     */
    struct filling filling;
    uint64_t *bars; /* optional: for each knapsack a bit for each item, set if no more may go in */
};

/* Nothing placed; only items that fit no knapsack are barred. These two allocate from the budget.
 */
bool residual_open(struct budget *budget, const struct problem *problem, struct residual *residual);
bool residual_clone(struct budget *budget, const struct residual *original,
                    struct residual *residual);

/* Both are of one problem. */
void residual_assign(struct residual *residual, const struct residual *original);

/* Gives each knapsack all that its copies leave of its capacity. The groups are then out of date.
 */
void residual_reopen(struct residual *residual);

/* Sorts the knapsacks into groups again, and bars the items that now fit none. */
void residual_regroup(struct residual *residual);

static inline int32_t residual_open_knapsacks(const struct residual *residual) {
    return residual->group_start[residual->group_count];
}

/* 0 if no knapsack is open. */
static inline int64_t residual_largest_room(const struct residual *residual) {
    return residual->group_count ? residual->group_room[residual->group_count - 1] : 0;
}

static inline int32_t residual_group_size(const struct residual *residual, int32_t group) {
    return residual->group_start[group + 1] - residual->group_start[group];
}

static inline int32_t residual_group_knapsack(const struct residual *residual, int32_t group) {
    return sort_entry(residual->knapsacks[residual->group_start[group]]);
}

/* The first group with that much room, or group_count. */
int32_t residual_group_for(const struct residual *residual, int64_t weight);

static inline int32_t residual_leader(const struct residual *residual, int32_t item) {
    return residual->classes ? residual->classes->leader[item] : item;
}

static inline int32_t residual_next_alike(const struct residual *residual, int32_t item) {
    return residual->classes ? residual->classes->next[item] : NO_ITEM;
}

static inline bool residual_limits_copies(const struct residual *residual) {
    return residual->copies_left <= residual->problem->copy_count;
}

/* Whether that many further copies, in all, may be placed. */
static inline bool residual_allows_count(const struct residual *residual, int32_t copies) {
    return residual->counted ? copies == residual->copies_left : copies <= residual->copies_left;
}

/* The copies must be allowed and must fit. */
static inline void residual_place(struct residual *residual, int32_t item, int32_t copies,
                                  int32_t knapsack) {
    INVARIANT(copies >= 0 && copies <= residual->most[item]);
    INVARIANT(copies * residual->problem->weight[item] <= residual->room[knapsack]);
    const struct problem *problem = residual->problem;
    int32_t *copy = &residual->packing[problem->first_copy[item] + residual->placed[item]];
    for (int32_t nth = 0; nth < copies; nth++) copy[nth] = knapsack;
    residual->placed[item] += copies;
    residual->room[knapsack] -= copies * problem->weight[item];
    residual->earned += copies * problem->profit[item];
    residual->least[item] = max32(0, residual->least[item] - copies);
    residual->most[item] -= copies;
    residual->copies_left -= copies;
}

/* ---- Under rules ---- */

/* Gives the residual, and its later clones, room for bars. False when out of memory. */
bool residual_enable_bars(struct budget *budget, struct residual *residual);

static inline int64_t residual_bar_words(const struct residual *residual) {
    return residual->problem->item_count / 64 + 1;
}

static inline uint64_t *residual_bars(const struct residual *residual, int32_t knapsack) {
    return residual->bars ? &residual->bars[knapsack * residual_bar_words(residual)] : NULL;
}

static inline bool residual_takes(const struct residual *residual, int32_t item, int32_t knapsack,
                                  struct terms *terms) {
    return !bit_is_set(residual_bars(residual, knapsack), item) &&
           filling_takes(&residual->filling, item, knapsack, terms);
}

/* No further copy goes into any knapsack of the group. */
void residual_bar(struct residual *residual, int32_t item, int32_t group);

/* In place of residual_place. */
void residual_load(struct residual *residual, int32_t item, int32_t copies, int32_t knapsack);

/* Counts the knapsack's cost now, whether or not anything goes in. */
void residual_pay(struct residual *residual, int32_t knapsack);

/* No packing of the residual counts for less. The groups are current. */
int64_t residual_least_worth(const struct residual *residual);

/* Whether every choice of copies within the limits keeps to `requires`. */
bool residual_links_settled(const struct residual *residual);

#endif
