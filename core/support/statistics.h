/* What a run did: counters, and for each technique its time and what it found.
 *
 * Counting is always on, and the clock is read only on request. Neither steers anything.
 */
#ifndef MKP_STATISTICS_H
#define MKP_STATISTICS_H

#include "mkp.h"

/* docs/cli.md explains each. */
#define COUNTERS(X)                                                                                \
    X(targets)                                                                                     \
    X(nodes)                                                                                       \
    X(leaves)                                                                                      \
    X(lp_solves)                                                                                   \
    X(lp_pivots)                                                                                   \
    X(lp_failures)                                                                                 \
    X(volume_steps)                                                                                \
    X(first_order_sweeps)                                                                          \
    X(pricings)                                                                                    \
    X(inexact_pricings)                                                                            \
    X(columns)                                                                                     \
    X(knapsacks_by_table)                                                                          \
    X(knapsacks_by_core)                                                                           \
    X(knapsacks_by_rounded_table)                                                                  \
    X(meet_in_middle_calls)                                                                        \
    X(four_list_calls)                                                                             \
    X(relaxed_dp_passes)                                                                           \
    X(surrogate_fixings)                                                                           \
    X(reduced_profit_fixings)                                                                      \
    X(cardinality_fixings)                                                                         \
    X(dominance_fixings)                                                                           \
    X(selection_nodes)                                                                             \
    X(capacity_cuts)                                                                               \
    X(nogoods)                                                                                     \
    X(nogood_hits)                                                                                 \
    X(enumerated_patterns)                                                                         \
    X(interior_rounds)                                                                             \
    X(cover_nodes)                                                                                 \
    X(pair_nodes)                                                                                  \
    X(newton_steps)                                                                                \
    X(cut_nodes)                                                                                   \
    X(cuts)                                                                                        \
    X(corner_classes)                                                                              \
    X(class_patterns)                                                                              \
    X(neighbourhoods)                                                                              \
    X(local_search_moves)

#define TECHNIQUES(X)                                                                              \
    X(SETUP, setup)                                                                                \
    X(LINEAR, linear)                                                                              \
    X(SURROGATE, surrogate)                                                                        \
    X(PRESOLVE, presolve)                                                                          \
    X(LAGRANGIAN, lagrangian)                                                                      \
    X(SUBPROBLEM, subproblem_bound)                                                                \
    X(MASTER, master)                                                                              \
    X(FIRST_ORDER, first_order)                                                                    \
    X(HEURISTIC_PRICING, heuristic_pricing)                                                        \
    X(PRICING, pricing)                                                                            \
    X(LP, lp_solve)                                                                                \
    X(GREEDY, greedy)                                                                              \
    X(SELECTION, selection)                                                                        \
    X(SPLIT, split)                                                                                \
    X(LOCAL_SEARCH, local_search)                                                                  \
    X(ROUNDING, rounding)                                                                          \
    X(DIVE, dive)                                                                                  \
    X(NEIGHBOURHOOD, neighbourhood)                                                                \
    X(FIXING, fixing)                                                                              \
    X(ENUMERATION, enumeration)                                                                    \
    X(EXACT_COVER, exact_cover)                                                                    \
    X(BRANCH_AND_CUT, branch_and_cut)                                                              \
    X(PAIR_SEARCH, pair_search)                                                                    \
    X(BENDERS, benders)                                                                            \
    X(TREE, tree)

struct counters {
#define MEMBER(name) int64_t name;
    COUNTERS(MEMBER)
#undef MEMBER
};

enum { COUNTER_COUNT = sizeof(struct counters) / sizeof(int64_t) };

enum technique {
#define ENUMERATOR(upper, name) TECHNIQUE_##upper,
    TECHNIQUES(ENUMERATOR)
#undef ENUMERATOR
        TECHNIQUE_COUNT
};

struct tally {
    double seconds; /* without the techniques that it called */
    int64_t calls, packings, bounds;
};

struct statistics {
    struct counters count;
    struct tally of[TECHNIQUE_COUNT];
    enum technique current, packed_last, bounded_last;
    bool timed;
    double since; /* when the current technique's time was last added up */
};

/* Adds the time since the last call to the current technique. */
void statistics_clock(struct statistics *statistics);

/* Returns the technique that was at work, to be passed to technique_leave. */
static inline enum technique technique_enter(struct statistics *statistics, enum technique inner) {
    enum technique outer = statistics->current;
    if (statistics->timed) statistics_clock(statistics);
    statistics->current = inner;
    statistics->of[inner].calls++;
    return outer;
}

static inline void technique_leave(struct statistics *statistics, enum technique outer) {
    if (statistics->timed) statistics_clock(statistics);
    statistics->current = outer;
}

/* The statistics as a report shows them. */
struct statistics_view {
    mkp_counter counters[COUNTER_COUNT];
    mkp_technique techniques[TECHNIQUE_COUNT];
};

void statistics_view(const struct statistics *statistics, struct statistics_view *view);

#endif
