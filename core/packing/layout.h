/* The state of the local search: every chosen copy is in some knapsack, whether or not it fits.
 *
 * A knapsack is sound if it is filled closely enough, and otherwise flawed: it may even overflow.
 * Knapsacks and copies that stay flawed build up an urge, which makes the search favour them.
 */
#ifndef MKP_LAYOUT_H
#define MKP_LAYOUT_H

#include "packing/selection.h"

enum { NONE = -1 };

struct layout_copy {
    int32_t item, next; /* in its knapsack */
    float urge;
};

struct layout_knapsack {
    int64_t room; /* negative if it overflows */
    int32_t first, crowd;
    int32_t place; /* in `flawed`, or NONE */
    float urge;
};

struct layout {
    const struct residual *start;
    const struct selection *selection;
    struct layout_copy *copies;
    struct layout_knapsack *knapsacks;
    int32_t *flawed, flawed_count, overflowing;
    int32_t *spares, spare_count; /* copies that are not chosen, but might be */
    int64_t slack;                /* room that sound knapsacks may still waste */
    int64_t excess;               /* of the room in all knapsacks over what may be wasted */
    uint64_t random;
};

/* `partial` is `start` with part of the selection placed; the rest goes into the roomiest knapsack.
 */
bool layout_open(struct budget *budget, const struct residual *start,
                 const struct selection *selection, const struct residual *partial,
                 struct layout *layout);

/* Makes the residual `start` again, with every copy placed that fits where it lies. */
void layout_write(const struct layout *layout, struct residual *residual);

static inline bool layout_packed(const struct layout *layout) {
    return layout->overflowing == 0 && layout->excess <= 0;
}

static inline int64_t layout_weight(const struct layout *layout, int32_t copy) {
    return layout->start->problem->weight[layout->copies[copy].item];
}

static inline void layout_add_room(struct layout *layout, struct layout_knapsack *knapsack,
                                   int64_t room) {
    layout->overflowing += (knapsack->room + room < 0) - (knapsack->room < 0);
    knapsack->room += room;
    layout->excess += room;
}

static inline void layout_put(struct layout *layout, int32_t copy, int32_t number) {
    struct layout_knapsack *knapsack = &layout->knapsacks[number];
    layout->copies[copy].next = knapsack->first;
    knapsack->first = copy;
    knapsack->crowd++;
    layout_add_room(layout, knapsack, -layout_weight(layout, copy));
}

static inline void layout_set_flawed(struct layout *layout, int32_t number, bool flawed) {
    struct layout_knapsack *knapsack = &layout->knapsacks[number];
    if (flawed == (knapsack->place != NONE)) return;
    INVARIANT(flawed || (knapsack->room >= 0 && knapsack->room <= layout->slack));
    layout->slack += flawed ? knapsack->room : -knapsack->room;
    if (flawed) {
        layout->flawed[knapsack->place = layout->flawed_count++] = number;
    } else {
        int32_t last = layout->flawed[knapsack->place] = layout->flawed[--layout->flawed_count];
        layout->knapsacks[last].place = knapsack->place;
        knapsack->place = NONE;
    }
}

#endif
