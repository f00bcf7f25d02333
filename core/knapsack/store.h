/* A block of the budget that grows, as long as the meter has room for it. */
#ifndef MKP_KNAPSACK_STORE_H
#define MKP_KNAPSACK_STORE_H

#include "knapsack/meter.h"
#include "support/arithmetic.h"

struct store {
    void *memory;
    int64_t count, room;
};

enum { STORE_FIRST_ROOM = 64, STORE_DOUBLES_UP_TO = 1 << 15 };

static inline bool store_open(struct meter meter, struct store *store, size_t size) {
    if (!meter_has_room(meter, STORE_FIRST_ROOM, size)) return false;
    void *memory = budget_alloc_raw(meter.budget, STORE_FIRST_ROOM, size);
    *store = (struct store){memory, 0, STORE_FIRST_ROOM};
    return memory != NULL;
}

/* Makes room for `extra` more elements. False leaves the store as it was. */
static inline bool store_reserve(struct meter meter, struct store *store, int64_t extra,
                                 size_t size) {
    int64_t room = store->count + extra;
    if (room <= store->room) return true;
    room += min64(room, room / 8 + STORE_DOUBLES_UP_TO);
    if (room > INT32_MAX || !meter_has_room(meter, room - store->room, size)) return false;
    void *memory = budget_resize(meter.budget, store->memory, room, size);
    if (memory) *store = (struct store){memory, store->count, room};
    return memory != NULL;
}

#endif
