/* Dynamic programming over lists of states: each decision merges the list with a shifted copy. */
#include "knapsack/frontier.h"

enum { EPOCH = 32, FIRST_ROOM = 64, MERGE_BATCH = 1 << 15, WORK_PER_STATE = 2 };

struct record {
    struct history history;
    int32_t epoch;
};

static bool open_store(struct meter meter, struct store *store, size_t size) {
    if (!meter_has_room(meter, FIRST_ROOM, size)) return false;
    *store = (struct store){budget_alloc_raw(meter.budget, FIRST_ROOM, size), 0, FIRST_ROOM};
    return store->memory != NULL;
}

static bool make_room(struct meter meter, struct store *store, int64_t extra, size_t size) {
    int64_t room = store->count + extra;
    if (room <= store->room) return true;
    room += min64(room, room / 8 + MERGE_BATCH);
    if (room > INT32_MAX || !meter_has_room(meter, room - store->room, size)) return false;
    void *memory = budget_resize(meter.budget, store->memory, room, size);
    if (memory) *store = (struct store){memory, store->count, room};
    return memory != NULL;
}

bool frontier_start(struct frontier *frontier, struct meter meter, int64_t weight, int64_t value) {
    *frontier = (struct frontier){.meter = meter};
    if (!open_store(meter, &frontier->decisions, sizeof(struct pick)) ||
        !open_store(meter, &frontier->archive, sizeof(struct record)) ||
        !open_store(meter, &frontier->states, sizeof(struct state)) ||
        !open_store(meter, &frontier->spare, sizeof(struct state)))
        return false;
    *(struct state *)frontier->states.memory = (struct state){weight, value, {0, -1}};
    frontier->states.count = 1;
    return true;
}

/* Frees the states' bits for the next epoch. */
static bool archive_epoch(struct frontier *frontier) {
    struct store *archive = &frontier->archive;
    if (!make_room(frontier->meter, archive, frontier->states.count, sizeof(struct record)))
        return false;
    struct record *records = archive->memory;
    struct state *states = frontier->states.memory;
    int32_t epoch = (int32_t)(frontier->decisions.count / EPOCH) - 1;
    for (int64_t i = 0; i < frontier->states.count; i++) {
        if (states[i].history.flipped == 0) continue;
        records[archive->count] = (struct record){states[i].history, epoch};
        states[i].history = (struct history){0, (int32_t)archive->count++};
    }
    return true;
}

static const struct piece *rate_for(const struct outlook *outlook, int64_t weight) {
    return weight <= outlook->capacity ? &outlook->gain : &outlook->loss;
}

static bool can_reach_goal(const struct outlook *outlook, int64_t weight, int64_t value) {
    const struct piece *rate = rate_for(outlook, weight);
    return (wide)(outlook->capacity - weight) * rate->value >=
           (wide)(outlook->goal - value) * rate->weight;
}

/* A merge in progress of the states as they are with the states flipped. */
struct merge {
    const struct state *kept, *flipped, *end;
    struct piece flip;
    uint32_t bit;
    int64_t top_value; /* of the states so far, which weigh no more than those to come */
};

/* Takes the next `count` states by weight, the more valuable first in a tie. Which list is next
 * and which states survive cannot be predicted, so there are no branches on either. */
static struct state *merge_states(struct merge *progress, const struct outlook *outlook,
                                  int64_t count, struct state *out) {
    struct merge merge = *progress;
    for (; count > 0; count--) {
        int64_t flips = merge.kept == merge.end;
        if (!flips && merge.flipped != merge.end)
            flips =
                merge.flipped->weight + merge.flip.weight <
                merge.kept->weight + (merge.flipped->value + merge.flip.value > merge.kept->value);
        const struct state *source = merge.kept + ((merge.flipped - merge.kept) & -flips);
        int64_t weight = source->weight + (merge.flip.weight & -flips);
        int64_t value = source->value + (merge.flip.value & -flips);
        *out = (struct state){weight, value, source->history};
        out->history.flipped |= merge.bit & (uint32_t)-flips;
        out += (value > merge.top_value) & can_reach_goal(outlook, weight, value);
        merge.top_value = max64(merge.top_value, value);
        merge.flipped += flips;
        merge.kept += 1 - flips;
    }
    *progress = merge;
    return out;
}

bool frontier_decide(struct frontier *frontier, struct piece flip, const struct outlook *outlook) {
    struct store *decisions = &frontier->decisions, *spare = &frontier->spare;
    int64_t place = decisions->count % EPOCH;
    if (!make_room(frontier->meter, decisions, 1, sizeof(struct pick))) return false;
    if (place == 0 && decisions->count > 0 && !archive_epoch(frontier)) return false;

    const struct state *states = frontier_states(frontier);
    struct merge merge = {states, states, states + frontier->states.count, flip, 1U << place, -1};
    spare->count = 0;
    for (int64_t left = 2 * frontier->states.count; left > 0; left -= MERGE_BATCH) {
        int64_t batch = min64(left, MERGE_BATCH);
        if (meter_spend(frontier->meter, 30 + WORK_PER_STATE * batch) ||
            !make_room(frontier->meter, spare, batch, sizeof(struct state)))
            return false;
        struct state *merged = spare->memory;
        spare->count = merge_states(&merge, outlook, batch, merged + spare->count) - merged;
    }
    struct store old = frontier->states;
    frontier->states = *spare;
    *spare = old;
    ((struct pick *)decisions->memory)[decisions->count++] = (struct pick){flip.item, flip.copies};
    return true;
}

const struct state *frontier_best_within(const struct frontier *frontier, int64_t weight) {
    const struct state *state = frontier_states(frontier);
    int64_t count = frontier->states.count;
    if (count == 0 || state->weight > weight) return NULL;
    for (; count > 1; count -= count / 2)
        state += state[count / 2].weight <= weight ? count / 2 : 0;
    return state;
}

int64_t frontier_bound(const struct frontier *frontier, const struct outlook *outlook) {
    const struct state *states = frontier_states(frontier);
    wide within = 0, beyond = 0; /* times the weights of `gain` and `loss` */
    for (int64_t i = 0; i < frontier->states.count; i++) {
        const struct piece *rate = rate_for(outlook, states[i].weight);
        wide reach = (wide)states[i].value * rate->weight +
                     (wide)(outlook->capacity - states[i].weight) * rate->value;
        wide *most = rate == &outlook->gain ? &within : &beyond;
        if (reach > *most) *most = reach;
    }
    within /= outlook->gain.weight;
    beyond /= max64(outlook->loss.weight, 1);
    wide bound = within > beyond ? within : beyond;
    return bound > INT64_MAX ? INT64_MAX : (int64_t)bound;
}

int32_t frontier_trace(const struct frontier *frontier, const struct state *state,
                       struct pick *flips) {
    const struct pick *decisions = frontier->decisions.memory;
    const struct record *records = frontier->archive.memory;
    struct record record = {state->history, (int32_t)((frontier->decisions.count - 1) / EPOCH)};
    int32_t count = 0;
    for (;;) {
        for (uint32_t bits = record.history.flipped; bits != 0; bits &= bits - 1)
            flips[count++] = decisions[record.epoch * EPOCH + __builtin_ctz(bits)];
        if (record.history.earlier < 0) return count;
        record = records[record.history.earlier];
    }
}
