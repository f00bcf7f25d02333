/* Whether a state is dropped as hopeless is settled in integers; floats only rank the others. */
#include "knapsack/state_pruning.h"

enum { BATCH = 1 << 15, WORK_PER_TESTED = 6, WORK_PER_SCANNED = 2, RANKS = 1 << 12 };

/* Both bounds for a room that only shrinks, as the states get heavier. */
struct completion {
    struct bundles undecided;
    int64_t whole, weight, value; /* the densest bundles that fit: their number and totals */
    const struct step *steps;
    int64_t step_count; /* of those that fit */
};

static struct completion start_completion(const struct pruning *pruning) {
    static const struct step ANYTHING = {0, INT64_C(1) << 62};
    struct completion completion = {pruning->undecided, .steps = &ANYTHING, .step_count = 1};
    for (; completion.whole < pruning->undecided.count; completion.whole++) {
        completion.weight += pruning->undecided.at[completion.whole].weight;
        completion.value += pruning->undecided.at[completion.whole].value;
    }
    if (pruning->outline) {
        completion.steps = pruning->outline->memory;
        completion.step_count = pruning->outline->count;
    }
    return completion;
}

/* By how much a completion in this room might pass the value needed; negative if none reaches it.
 * The fractional bound breaks the many ties of the outline's. */
static float promise_of(struct completion *completion, int64_t room, int64_t needed) {
    const struct step *steps = completion->steps;
    while (completion->step_count > 0 && steps[completion->step_count - 1].weight > room)
        completion->step_count--;
    if (completion->step_count == 0 || steps[completion->step_count - 1].value < needed) return -1;
    double outlined = (double)steps[completion->step_count - 1].value - (double)needed;

    while (completion->weight > room) {
        const struct bundle *last = &completion->undecided.at[--completion->whole];
        completion->weight -= last->weight;
        completion->value -= last->value;
    }
    struct bundle next = WORTHLESS;
    if (completion->whole < completion->undecided.count)
        next = completion->undecided.at[completion->whole];
    wide surplus = ((wide)completion->value - needed) * next.weight +
                   (wide)(room - completion->weight) * next.value;
    if (surplus < 0) return -1;
    double fractional = ((double)(int64_t)(surplus >> 62) * 0x1p62 +
                         (double)(int64_t)(surplus & (((wide)1 << 62) - 1))) /
                        (double)next.weight;
    return (float)(fractional < outlined ? fractional : outlined + (fractional - outlined) / 1024);
}

bool prune_states(struct frontier *frontier, const struct pruning *pruning,
                  struct store *promises) {
    struct state *states = frontier->states.memory;
    int64_t count = frontier->states.count, kept = 0;
    promises->count = 0;
    if (!store_reserve(frontier->meter, promises, count, sizeof(float))) return false;
    float *promise = promises->memory;
    struct completion completion = start_completion(pruning);
    budget_spend(frontier->meter.budget, completion.whole + completion.step_count);
    for (int64_t i = 0; i < count; i++) {
        if (i % BATCH == 0 &&
            meter_spend(frontier->meter, WORK_PER_TESTED * min64(BATCH, count - i)))
            return false;
        promise[kept] = promise_of(&completion, pruning->capacity - states[i].weight,
                                   pruning->goal - states[i].value);
        states[kept] = states[i];
        kept += promise[kept] >= 0;
    }
    frontier->states.count = promises->count = kept;
    return true;
}

void prune_to_beam(struct frontier *frontier, const struct store *promises, int64_t count) {
    struct state *states = frontier->states.memory;
    const float *promise = promises->memory;
    float top = 1;
    for (int64_t i = 0; i < promises->count; i++) top = promise[i] > top ? promise[i] : top;
    float scale = (RANKS - 1) / top;
    int32_t of_rank[RANKS] = {0}, cutoff = RANKS - 1;
    for (int64_t i = 0; i < promises->count; i++) of_rank[(int32_t)(promise[i] * scale)]++;
    for (; cutoff > 0 && of_rank[cutoff] < count; cutoff--) count -= of_rank[cutoff];

    /* The places that are left go to states of the last rank, evenly spread. */
    int64_t kept = 0, credit = 0;
    for (int64_t i = 0; i < promises->count; i++) {
        int32_t rank = (int32_t)(promise[i] * scale);
        credit += rank == cutoff ? count : 0;
        bool lucky = rank == cutoff && credit >= of_rank[cutoff];
        credit -= lucky ? of_rank[cutoff] : 0;
        states[kept] = states[i];
        kept += rank > cutoff || lucky;
    }
    frontier->states.count = kept;
    budget_spend(frontier->meter.budget, RANKS + 2 * WORK_PER_SCANNED * promises->count);
}

/* The fewest low bits to ignore for the states to have at most `count` different values. */
static int coarseness(const struct frontier *frontier, int64_t count) {
    const struct state *states = frontier_states(frontier);
    int64_t values = frontier->states.count, first_differing[64] = {0};
    if (values <= count) return 0;
    for (int64_t i = 1; i < values; i++)
        first_differing[63 - __builtin_clzll((uint64_t)(states[i].value ^ states[i - 1].value))]++;
    int bits = 0;
    while (values > count) values -= first_differing[bits++];
    return bits;
}

void prune_by_merging(struct frontier *frontier, int64_t count) {
    struct state *states = frontier->states.memory;
    int bits = coarseness(frontier, count);
    int64_t last = 0;
    for (int64_t i = 1; i < frontier->states.count; i++) {
        if (states[i].value >> bits != states[last].value >> bits) states[++last] = states[i];
        states[last].value = states[i].value;
    }
    budget_spend(frontier->meter.budget, 2 * WORK_PER_SCANNED * frontier->states.count);
    frontier->states.count = last + 1;
}

bool prune_outline(const struct frontier *frontier, int64_t count, struct store *outline) {
    const struct state *states = frontier_states(frontier);
    outline->count = 0;
    if (meter_spend(frontier->meter, WORK_PER_SCANNED * frontier->states.count) ||
        !store_reserve(frontier->meter, outline, min64(count, frontier->states.count),
                       sizeof(struct step)))
        return false;
    struct step *steps = outline->memory;
    int bits = coarseness(frontier, count);
    for (int64_t i = 0; i < frontier->states.count; i++) {
        if (i == 0 || states[i].value >> bits != states[i - 1].value >> bits)
            steps[outline->count++].weight = states[i].weight;
        steps[outline->count - 1].value = states[i].value;
    }
    return true;
}
