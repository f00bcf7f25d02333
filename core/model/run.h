/* Everything proven so far about one problem. Algorithms only ever tighten it, through the
 * functions below, so it is a valid answer at every stop point.
 */
#ifndef MKP_RUN_H
#define MKP_RUN_H

#include "model/filling.h"

enum { METHOD_COUNT = MKP_COMBINED + 1 };

struct settings {
    double gap_limit, tolerance;
    unsigned methods; /* a sum of 1 << mkp_method */
    bool certificate;
};

/* The relaxation's exact value lies in [at_least, value]. */
struct bracket {
    fine value, at_least;
    double seconds;
    int64_t iterations, columns;
    bool reported; /* belongs in the report */
};

struct run {
    struct budget *budget;
    const struct problem *problem;
    struct settings settings;

    struct bracket bounds[METHOD_COUNT];
    int64_t upper_bound; /* on the optimum, by any means */

    int64_t lower_bound; /* the packing's profit */
    int32_t *incumbent;  /* the best packing: each copy's knapsack, or UNPACKED */

    /* The best multipliers for the combined formula, and a proven upper bound on its value there.
     */
    int64_t *multipliers;
    fine multipliers_value;

    /* For debugging: see known_optimum.h. */
    const int32_t *known;
    int64_t known_profit;

    bool is_part;           /* of a heuristic, so that statistics do not count what it finds */
    uint64_t revision;      /* grows with each improvement */
    int64_t *room;          /* scratch for checking a packing: one entry a knapsack */
    struct filling filling; /* likewise, under rules */
};

/* Starts from the empty packing, zero multipliers, and the total profit for every bound. */
bool run_start(struct run *run, struct budget *budget, const struct problem *problem,
               struct settings settings);

/* The same for a subproblem, on the same budget. */
bool run_start_part(const struct run *whole, const struct problem *problem, struct run *part);

/* From here on, a bound below this optimal packing stops the process. False if it is infeasible. */
bool run_know_optimum(struct run *run, const int32_t *packing);

/* Each of these ignores what is no improvement, and passes an improvement along the order
 * optimum <= combined <= min(surrogate, column generation),
 * column generation <= Lagrangian <= linear, surrogate <= linear. */
void run_prove_at_most(struct run *run, mkp_method method, fine value);
void run_prove_at_least(struct run *run, mkp_method method, fine value);
void run_prove_optimum_at_most(struct run *run, int64_t profit);

/* Checks the packing, and keeps a copy if it is the best so far. True if kept. Under rules it need
 * not be feasible. */
bool run_offer_packing(struct run *run, const int32_t *packing);

/* `value` is at least the combined formula at `multipliers`. Also proves the combined bound that
 * low. */
void run_offer_multipliers(struct run *run, const int64_t *multipliers, fine value);

/* True when the bracket is within the tolerance, or as narrow as fixed point allows. */
bool run_converged(const struct run *run, mkp_method method);

/* True when the gap is closed, or within the gap limit. */
bool run_gap_reached(const struct run *run);

static inline bool run_goes_on(const struct run *run) {
    return !run_gap_reached(run) && !budget_stopped(run->budget);
}

#endif
