/* One capacity's search, shared by the techniques that take part in it.
 *
 * Every set is described by its flips (see frontier.h) from the prefix of densest pieces. Whatever
 * cannot reach `goal` is discarded, so an exhausted search proves that nothing does.
 */
#ifndef MKP_KNAPSACK_CORE_H
#define MKP_KNAPSACK_CORE_H

#include "knapsack/frontier.h"
#include "knapsack/relaxation.h"

/* What the searches for all capacities have in common. */
struct core_problem {
    struct order order;
    int64_t weight_step, value_step, lightest;
    double tolerance;
};

/* The pieces decided so far: those from `first` up to `end`, around the critical one. */
struct window {
    int64_t first, end;
    bool adds_next; /* adding and taking out alternate */
};

struct core {
    const struct core_problem *problem;
    struct meter meter;
    int64_t capacity;
    struct prefix prefix;
    struct relaxation linear;
    struct relaxation sides[2]; /* by cardinality, if has_sides */
    bool has_sides;
    struct window window;
    struct frontier frontier;
    struct knapsack_answer best; /* its picks are flips */
    int64_t goal;                /* the least value still worth finding */
};

/* Solves for the capacity whose prefix is given, as far as the meter allows. The answer's picks
 * are flips, in an array of the caller's with room for twice the pieces. */
void core_solve(const struct core_problem *problem, struct meter meter, int64_t capacity,
                struct prefix prefix, struct knapsack_answer *answer);

/* Records a better set, whose flips the caller has written. */
void core_improve(struct core *core, int64_t value, int32_t flip_count);

/* Records that no set reaches the goal. */
void core_close(struct core *core);

static inline bool core_is_closed(const struct core *core) { return core->goal > core->best.upper; }

static inline struct piece core_flip_at(const struct core *core, int64_t position) {
    struct piece piece = core->problem->order.pieces.at[position];
    if (position >= core->prefix.count) return piece;
    return (struct piece){-piece.value, -piece.weight, piece.item, -piece.copies};
}

/* False proves that no set with this flip reaches the goal. */
static inline bool core_allows(const struct core *core, struct piece flip) {
    if (!relaxation_allows(&core->linear, flip, core->goal) || flip.weight > core->capacity)
        return false;
    return !core->has_sides || relaxation_allows(&core->sides[0], flip, core->goal) ||
           relaxation_allows(&core->sides[1], flip, core->goal);
}

/* window.c: widens a window over the flips that are not allowed, sorting no more than it must.
 * Afterwards the pieces on either side of it are allowed and in their places, unless stopped. */
void window_skip(const struct core *core, struct window *window);

/* Takes the next flip into a window just skipped. False if there is none. */
bool window_take(const struct core *core, struct window *window, struct piece *flip);

/* What the pieces outside a window just skipped can do. */
struct outlook window_outlook(const struct core *core, struct window window);

/* pairing.c: tries every state with every single flip outside the window. */
void pair_with_flips(struct core *core);

/* Tries every state with every state of a second frontier, over the next flips, grown for about
 * this much work. Closes the search if those were all the flips. */
void pair_with_frontier(struct core *core, int64_t work);

/* residue.c: closes the search with a table of the pieces that may still flip, if that takes no
 * more than this much work. */
void solve_residue(struct core *core, int64_t work);

#endif
