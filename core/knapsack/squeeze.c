/* For weights in clusters, where fractions of pieces promise far more than whole ones can keep.
 *
 * Passes decide the pieces by weight, from one end or the other, over a limited number of states.
 * A relaxed pass keeps to the limit by fusing neighbours into a state as light as the first and as
 * valuable as the last. It ends in an upper bound, and its states at each cut bound what its pieces
 * can add to any state that comes from the other end. A beam keeps the states of the highest such
 * bounds, and ends in a set. So each pass prunes the next, and the limit grows until one pass stays
 * within it, which is then exact.
 */
#include "knapsack/residue.h"
#include "knapsack/sieve.h"

#include <stdlib.h>

enum {
    STRIDE = 4, /* pieces between cuts */
    FIRST_WIDTH = 1024,
    WIDENING = 4,
    BEAM_SHARE = 4,       /* a beam has a quarter of the width */
    WORK_PER_CELL = 6,    /* of a round, for each piece and unit of width, were it never pruned */
    WORK_PER_SORTED = 150 /* piece */
};

struct squeeze {
    struct core *core;
    const struct residue *residue; /* its pieces by falling weight */
    struct pieces by_density;      /* `item` is the position by weight */
    struct pieces undecided;
    struct store *outlines; /* at each cut, from the last relaxed pass */
    int64_t outline_room;   /* steps in each */
    bool has_outlines;
};

struct pass {
    bool heavy_first, relaxed;
    int64_t width;
    bool exact; /* no state was fused or dropped for the limit */
    struct frontier frontier;
    struct store promises;
};

static int by_position(const struct piece *a, const struct piece *b) {
    return a->item != b->item ? a->item - b->item : a->copies - b->copies;
}

static int by_falling_weight(const void *one, const void *other) {
    const struct piece *a = one, *b = other;
    return a->weight == b->weight ? by_position(a, b) : a->weight < b->weight ? 1 : -1;
}

static int by_falling_density(const void *one, const void *other) {
    int order = piece_is_denser(other, one) - piece_is_denser(one, other);
    return order != 0 ? order : by_position(one, other);
}

static bool prepare(struct squeeze *squeeze) {
    struct meter meter = squeeze->core->meter;
    struct pieces pieces = squeeze->residue->pieces;
    int64_t cuts = pieces.count / STRIDE + 1;
    if (meter_spend(meter, WORK_PER_SORTED * pieces.count) ||
        !meter_has_room(meter, pieces.count + 1, 2 * sizeof(struct piece) + sizeof(struct store)))
        return false;
    struct piece *by_density = BUDGET_RAW(meter.budget, struct piece, 2 * pieces.count);
    squeeze->outlines = BUDGET_RAW(meter.budget, struct store, cuts);
    if (!by_density || !squeeze->outlines) return false;
    for (int64_t cut = 0; cut < cuts; cut++)
        if (!store_open(meter, &squeeze->outlines[cut], sizeof(struct step))) return false;
    squeeze->outline_room = (int64_t)(budget_room(meter.budget) / 3 / sizeof(struct step)) / cuts;

    qsort(pieces.at, (size_t)pieces.count, sizeof *pieces.at, by_falling_weight);
    for (int32_t i = 0; i < pieces.count; i++)
        by_density[i] = (struct piece){pieces.at[i].value, pieces.at[i].weight, i, 1};
    qsort(by_density, (size_t)pieces.count, sizeof *by_density, by_falling_density);
    squeeze->by_density = (struct pieces){by_density, pieces.count};
    squeeze->undecided.at = by_density + pieces.count;
    return squeeze->outline_room >= STORE_FIRST_ROOM;
}

static struct pieces list_undecided(const struct squeeze *squeeze, const struct pass *pass,
                                    int64_t cut) {
    struct pieces undecided = {squeeze->undecided.at, 0};
    for (int64_t i = 0; i < squeeze->by_density.count; i++) {
        undecided.at[undecided.count] = squeeze->by_density.at[i];
        undecided.count += (squeeze->by_density.at[i].item >= cut) == pass->heavy_first;
    }
    budget_spend(squeeze->core->meter.budget, 2 * squeeze->by_density.count);
    return undecided;
}

/* The pieces before `cut` are on one side, the others on the other. False means give up. */
static bool cross_cut(struct squeeze *squeeze, struct pass *pass, int64_t cut) {
    struct store *outline = &squeeze->outlines[cut / STRIDE];
    struct sieve sieve = {
        .capacity = squeeze->residue->capacity,
        .goal = squeeze->core->goal - squeeze->residue->fixed_value,
        .undecided = list_undecided(squeeze, pass, cut),
        .outline = squeeze->has_outlines ? outline : NULL,
    };
    if (!sieve_states(&pass->frontier, &sieve, &pass->promises)) return false;
    if (pass->frontier.states.count > pass->width) {
        pass->exact = false;
        if (pass->relaxed)
            sieve_fuse(&pass->frontier, pass->width);
        else
            sieve_keep_promising(&pass->frontier, &pass->promises, pass->width);
    }
    return !pass->relaxed || sieve_outline(&pass->frontier, squeeze->outline_room, outline);
}

static const struct state *top_state(const struct pass *pass) {
    return frontier_best_within(&pass->frontier, INT64_MAX);
}

static void offer_top_state(const struct squeeze *squeeze, const struct pass *pass) {
    const struct residue *residue = squeeze->residue;
    const struct state *top = top_state(pass);
    if (top && residue->fixed_value + top->value > squeeze->core->best.value)
        residue_offer(squeeze->core, residue, top->value,
                      frontier_trace(&pass->frontier, top, residue->picks));
}

static bool decide_all(struct squeeze *squeeze, struct pass *pass) {
    struct pieces pieces = squeeze->residue->pieces;
    struct outlook whatever_fits = {squeeze->residue->capacity, 0, WORTHLESS, PRICELESS};
    for (int64_t done = 1; done <= pieces.count; done++) {
        int64_t cut = pass->heavy_first ? done : pieces.count - done;
        struct piece piece = pieces.at[pass->heavy_first ? cut - 1 : cut];
        if (!frontier_decide(&pass->frontier, piece, &whatever_fits)) return false;
        if (pass->exact || !pass->relaxed) offer_top_state(squeeze, pass);
        if (cut % STRIDE == 0 && done < pieces.count && !cross_cut(squeeze, pass, cut))
            return false;
    }
    return true;
}

/* Returns whether another pass is called for. */
static bool run_pass(struct squeeze *squeeze, struct pass pass) {
    struct core *core = squeeze->core;
    budget_mark mark = budget_take_mark(core->meter.budget);
    pass.exact = true;
    bool finished = frontier_start(&pass.frontier, core->meter, 0, 0) &&
                    store_open(core->meter, &pass.promises, sizeof(float)) &&
                    decide_all(squeeze, &pass);
    if (finished && (pass.relaxed || pass.exact)) {
        const struct state *top = top_state(&pass);
        core_bound(core, top ? squeeze->residue->fixed_value + top->value : 0);
    }
    squeeze->has_outlines |= pass.relaxed;
    budget_release(core->meter.budget, mark);
    return finished && !core_is_closed(core);
}

static bool run_round(struct squeeze *squeeze, int64_t width) {
    return run_pass(squeeze, (struct pass){.relaxed = true, .width = width}) &&
           run_pass(squeeze, (struct pass){.heavy_first = true, .width = width / BEAM_SHARE}) &&
           run_pass(squeeze, (struct pass){.heavy_first = true, .relaxed = true, .width = width});
}

void residue_squeeze(struct core *core, struct residue *residue, int64_t work) {
    struct squeeze squeeze = {.core = core, .residue = residue};
    int64_t count = residue->pieces.count + 1, widest = work / WORK_PER_CELL / count;
    if (widest < max64(FIRST_WIDTH, count) || !prepare(&squeeze)) return;
    for (int64_t width = FIRST_WIDTH;; width *= WIDENING) {
        int64_t upper = core->best.upper;
        if (!run_round(&squeeze, width)) return;
        if (width * WIDENING > widest && core->best.upper == upper) return;
    }
}
