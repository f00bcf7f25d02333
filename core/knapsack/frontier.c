/* Dynamic programming over lists of states: each decision merges the list with a shifted copy. */
#include "knapsack/frontier.h"

enum { EPOCH = 32, BATCH = 1 << 15, WORK_PER_DECISION = 60, WORK_PER_STATE = 4 };

/* Ends the states during a merge. Read as unsigned, it outweighs them all, flipped or not. */
static const struct state SENTINEL = {.weight = INT64_MIN + 1};

struct record {
    struct history history;
    int32_t epoch;
};

bool frontier_start(struct frontier *frontier, struct meter meter, int64_t weight, int64_t value) {
    *frontier = (struct frontier){.meter = meter};
    if (!store_open(meter, &frontier->decisions, sizeof(struct pick)) ||
        !store_open(meter, &frontier->archive, sizeof(struct record)) ||
        !store_open(meter, &frontier->states, sizeof(struct state)) ||
        !store_open(meter, &frontier->spare, sizeof(struct state)))
        return false;
    *(struct state *)frontier->states.memory = (struct state){weight, value, {0, -1}};
    frontier->states.count = 1;
    return true;
}

/* Frees the states' bits for the next epoch. */
static bool archive_epoch(struct frontier *frontier) {
    struct store *archive = &frontier->archive;
    if (!store_reserve(frontier->meter, archive, frontier->states.count, sizeof(struct record)))
        return false;
    struct record *records = archive->memory;
    struct state *states = frontier->states.memory;
    int32_t epoch = (int32_t)(frontier->decisions.count / EPOCH) - 1;
    for (int64_t i = 0; i < frontier->states.count; i++) {
        if (i % BATCH == BATCH - 1 && meter_spend(frontier->meter, WORK_PER_STATE * BATCH))
            return false;
        if (states[i].history.flipped == 0) continue;
        records[archive->count] = (struct record){states[i].history, epoch};
        states[i].history = (struct history){0, (int32_t)archive->count++};
    }
    return true;
}

static const struct bundle *rate_for(const struct outlook *outlook, int64_t weight) {
    return weight <= outlook->capacity ? &outlook->gain : &outlook->loss;
}

static bool can_reach_goal(const struct outlook *outlook, int64_t weight, int64_t value) {
    const struct bundle *rate = rate_for(outlook, weight);
    return (wide)(outlook->capacity - weight) * rate->value >=
           (wide)(outlook->goal - value) * rate->weight;
}

/* A merge in progress of the states as they are with the states flipped. */
struct merge {
    const struct state *kept, *flipped;
    struct bundle flip;
    uint32_t bit;
    int64_t top_value; /* of the states so far, which weigh no more than those to come */
};

static const struct state *advance(const struct state *state, int64_t bytes) {
    return (const struct state *)((const char *)state + bytes);
}

/* Takes the next `count` states by weight, the more valuable first in a tie. Which list is next
 * and which states survive cannot be predicted, so there are no branches on either. */
static struct state *merge_states(struct merge *progress, struct outlook outlook, int64_t count,
                                  struct state *out) {
    struct merge merge = *progress;
    for (; count > 0; count--) {
        uint64_t flipped_weight = (uint64_t)merge.flipped->weight + (uint64_t)merge.flip.weight;
        bool wins_tie = merge.flipped->value + merge.flip.value > merge.kept->value;
        int64_t flips = -(int64_t)(flipped_weight < (uint64_t)merge.kept->weight + wins_tie);
        const struct state *source =
            advance(merge.kept, ((const char *)merge.flipped - (const char *)merge.kept) & flips);
        int64_t weight = source->weight + (merge.flip.weight & flips);
        int64_t value = source->value + (merge.flip.value & flips);
        *out = (struct state){weight, value, source->history};
        out->history.flipped |= merge.bit & (uint32_t)flips;
        out += (value > merge.top_value) & can_reach_goal(&outlook, weight, value);
        merge.top_value = max64(merge.top_value, value);
        merge.flipped = advance(merge.flipped, (int64_t)sizeof *source & flips);
        merge.kept = advance(merge.kept, (int64_t)sizeof *source & ~flips);
    }
    *progress = merge;
    return out;
}

bool frontier_decide(struct frontier *frontier, struct bundle flip, const struct outlook *outlook) {
    struct store *decisions = &frontier->decisions, *spare = &frontier->spare;
    int64_t place = decisions->count % EPOCH;
    if (!store_reserve(frontier->meter, decisions, 1, sizeof(struct pick))) return false;
    if (place == 0 && decisions->count > 0 && !archive_epoch(frontier)) return false;

    struct state *states = frontier->states.memory;
    struct merge merge = {states, states, flip, 1U << place, -1};
    states[frontier->states.count] = SENTINEL;
    spare->count = 0;
    for (int64_t left = 2 * frontier->states.count; left > 0; left -= BATCH) {
        int64_t batch = min64(left, BATCH);
        if (meter_spend(frontier->meter, WORK_PER_DECISION + WORK_PER_STATE * batch) ||
            !store_reserve(frontier->meter, spare, batch + 1, sizeof(struct state)))
            return false;
        struct state *merged = spare->memory;
        spare->count = merge_states(&merge, *outlook, batch, merged + spare->count) - merged;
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
        const struct bundle *rate = rate_for(outlook, states[i].weight);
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
