/* The state of the local search: every chosen piece is in some bin, whether or not it fits.
 *
 * A bin is sound if it is filled closely enough, and otherwise flawed: it may even overflow. Bins
 * and pieces that stay flawed build up an urge, which makes the search favour them.
 */
#ifndef MKP_LAYOUT_H
#define MKP_LAYOUT_H

#include "packing/choice.h"

enum { NONE = -1 };

struct layout_piece {
    int32_t item, next; /* in its bin */
    float urge;
};

struct layout_bin {
    int64_t room; /* negative if it overflows */
    int32_t first, crowd;
    int32_t place; /* in `flawed`, or NONE */
    float urge;
};

struct layout {
    const struct scope *start;
    const struct choice *choice;
    struct layout_piece *pieces;
    struct layout_bin *bins;
    int32_t *flawed, flawed_count, overflowing;
    int32_t *spares, spare_count; /* pieces that are not chosen, but might be */
    int64_t slack;                /* room that sound bins may still waste */
    int64_t excess;               /* of the room in all bins over what may be wasted */
    uint64_t random;
};

/* `partial` is `start` with part of the choice placed; the rest goes into the roomiest bin. */
bool layout_open(struct budget *budget, const struct scope *start, const struct choice *choice,
                 const struct scope *partial, struct layout *layout);

/* Makes the scope `start` again, with every piece placed that fits where it lies. */
void layout_write(const struct layout *layout, struct scope *scope);

static inline bool layout_packed(const struct layout *layout) {
    return layout->overflowing == 0 && layout->excess <= 0;
}

static inline int64_t layout_weight(const struct layout *layout, int32_t piece) {
    return layout->start->problem->weight[layout->pieces[piece].item];
}

static inline void layout_add_room(struct layout *layout, struct layout_bin *bin, int64_t room) {
    layout->overflowing += (bin->room + room < 0) - (bin->room < 0);
    bin->room += room;
    layout->excess += room;
}

static inline void layout_put(struct layout *layout, int32_t piece, int32_t number) {
    struct layout_bin *bin = &layout->bins[number];
    layout->pieces[piece].next = bin->first;
    bin->first = piece;
    bin->crowd++;
    layout_add_room(layout, bin, -layout_weight(layout, piece));
}

static inline void layout_set_flawed(struct layout *layout, int32_t number, bool flawed) {
    struct layout_bin *bin = &layout->bins[number];
    if (flawed == (bin->place != NONE)) return;
    layout->slack += flawed ? bin->room : -bin->room;
    if (flawed) {
        layout->flawed[bin->place = layout->flawed_count++] = number;
    } else {
        int32_t last = layout->flawed[bin->place] = layout->flawed[--layout->flawed_count];
        layout->bins[last].place = bin->place;
        bin->place = NONE;
    }
}

#endif
