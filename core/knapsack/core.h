/* One capacity's search, shared by the techniques that take part in it.
 *
 * Every set is described by its flips (see frontier.h) from the prefix of densest bundles. Whatever
 * cannot reach `goal` is discarded, so an exhausted search proves that nothing does.
 */
#ifndef MKP_KNAPSACK_CORE_H
#define MKP_KNAPSACK_CORE_H

#include "knapsack/frontier.h"
#include "knapsack/relaxation.h"

/* What the searches for all capacities have in common. */
struct core_problem {
    struct partial_sort order;
    int64_t weight_step, value_step, lightest;
    double tolerance;
};

/* The bundles decided so far: those from `first` up to `end`, around the critical one. */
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
    bool has_sides, tried_shift;
    struct window window;
    struct frontier frontier;
    struct knapsack_answer best; /* its picks are flips */
    int64_t goal;                /* the least value still worth finding */
};

/* `flips` has room for twice the bundles. Next, core_improve must record a first set. */
struct core core_start(const struct core_problem *problem, struct meter meter, int64_t capacity,
                       struct prefix prefix, struct pick *flips);

/* Records a better set, whose flips the caller has written. */
void core_improve(struct core *core, int64_t value, int32_t flip_count);

/* Records that no set which reaches the goal is worth more than this: 0 closes the search. */
void core_bound(struct core *core, int64_t bound);

/* The same for a bound on all sets. */
void core_bound_all(struct core *core, int64_t bound);

static inline bool core_is_closed(const struct core *core) { return core->goal > core->best.upper; }

static inline struct window core_empty_window(const struct core *core) {
    return (struct window){core->prefix.count, core->prefix.count, true};
}

/* Holds whichever flips are still to come. */
static inline struct outlook core_widest_outlook(const struct core *core) {
    struct bundle critical = core->problem->order.bundles.at[core->prefix.count];
    return (struct outlook){core->capacity, core->goal, critical, critical};
}

static inline struct bundle core_flip_at(const struct core *core, int64_t position) {
    struct bundle bundle = core->problem->order.bundles.at[position];
    if (position >= core->prefix.count) return bundle;
    return (struct bundle){-bundle.value, -bundle.weight, bundle.item, -bundle.copies};
}

/* Given the sides: a bound on the sets with fewer whole copies than the fractional solution. */
static inline int64_t core_bound_with_fewer(const struct core *core) {
    return relaxation_bound(&core->sides[0]) - core->sides[0].count_multiplier;
}

/* False proves that no set with this flip reaches the goal. */
static inline bool core_allows(const struct core *core, struct bundle flip) {
    if (!relaxation_allows(&core->linear, flip, core->goal) || flip.weight > core->capacity)
        return false;
    return !core->has_sides || relaxation_allows(&core->sides[0], flip, core->goal) ||
           relaxation_allows(&core->sides[1], flip, core->goal);
}

#endif
