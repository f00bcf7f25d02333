/* A problem with some choices made: pieces placed, and limits on the copies still to place.
 *
 * It is the state of a packing heuristic, a node of the search tree, and what a master bounds.
 */
#ifndef MKP_SCOPE_H
#define MKP_SCOPE_H

#include "model/problem.h"
#include "support/sort.h"

enum { ANY_NUMBER = INT32_MAX };

struct scope {
    const struct problem *problem;

    int32_t *packing; /* an item's placed pieces are its first ones */
    int32_t *placed;  /* for each item */
    int64_t *room;    /* for each bin */
    int64_t earned;

    int32_t *least, *most; /* further copies of each item that must, and may, be placed */

    /* At most this many further pieces may be placed; exactly this many, if `counted`. */
    int32_t pieces_left;
    bool counted;

    /* Bins with room, in groups of equal room, rising. Current after scope_regroup. */
    int32_t group_count;
    int64_t *group_room;
    int32_t *group_start; /* into `bins`, with one more entry for the end */
    sort_slot *bins;
    int64_t total_room;
};

/* Nothing placed; only items that fit no bin are barred. These two allocate from the budget. */
bool scope_open(struct budget *budget, const struct problem *problem, struct scope *scope);
bool scope_clone(struct budget *budget, const struct scope *original, struct scope *scope);

/* Both scopes are of one problem. */
void scope_assign(struct scope *scope, const struct scope *original);

/* Sorts the bins into groups again, and bars the items that now fit none. */
void scope_regroup(struct scope *scope);

static inline int32_t scope_open_bins(const struct scope *scope) {
    return scope->group_start[scope->group_count];
}

static inline int32_t scope_group_size(const struct scope *scope, int32_t group) {
    return scope->group_start[group + 1] - scope->group_start[group];
}

static inline int32_t scope_group_bin(const struct scope *scope, int32_t group) {
    return sort_entry(scope->bins[scope->group_start[group]]);
}

/* The first group with that much room, or group_count. */
int32_t scope_group_for(const struct scope *scope, int64_t weight);

static inline bool scope_limits_pieces(const struct scope *scope) {
    return scope->pieces_left <= scope->problem->piece_count;
}

/* The copies must be allowed and must fit. */
static inline void scope_place(struct scope *scope, int32_t item, int32_t copies, int32_t bin) {
    const struct problem *problem = scope->problem;
    int32_t *piece = &scope->packing[problem->first_piece[item] + scope->placed[item]];
    for (int32_t copy = 0; copy < copies; copy++) piece[copy] = bin;
    scope->placed[item] += copies;
    scope->room[bin] -= copies * problem->weight[item];
    scope->earned += copies * problem->profit[item];
    scope->least[item] = max32(0, scope->least[item] - copies);
    scope->most[item] -= copies;
    scope->pieces_left -= copies;
}

#endif
