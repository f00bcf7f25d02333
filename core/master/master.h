/* Column generation: finds the multipliers at which the pricing's formula is least, and a mix of
 * columns that proves no multipliers do better.
 *
 * `bound` is always the pricing's integer evaluation, and `at_least` a mix checked in integers.
 * What lp_solve returns decides only how soon they meet.
 */
#ifndef MKP_MASTER_H
#define MKP_MASTER_H

#include "master/columns.h"
#include "master/pricing.h"

/* What the last basis held, beside columns: for each item, and for each group. */
struct basis {
    bool *item_slack, *shortfall;
    bool *group_slack, *loan;
    bool count_slack, valid;
};

struct master {
    struct budget *budget;
    const struct residual *residual;
    struct pricing pricing;
    double tolerance; /* relative */

    double *center;        /* the best multipliers so far, and then the count multiplier */
    fine *reduced_profits; /* what the formula counts for each copy selected there */
    fine bound;            /* the formula there */
    fine
        at_least; /* on the formula at any multipliers; only an estimate if there are obligations */

    struct columns columns;
    int32_t *base; /* the selection that the others are written against */
    bool based;    /* until then it follows the center */
    struct basis basis;
    double box; /* the LP's multipliers stay this near the center, as a share of the typical
                   multiplier */

    /* The last solution. */
    double *duals, *usage; /* for each item */
    double *group_dual, selection_dual;
    bool solved;
    int64_t solves;

    /* Optional: called when the center moves, while the pricing still holds it, and after each LP.
     */
    void (*improved)(const struct master *master, void *context);
    void (*iterated)(const struct master *master, void *context);
    void *context;
};

/* Solving ends once the two ends are within the tolerance, or one of these holds. */
struct master_goal {
    fine cutoff;        /* the bound is below it */
    fine enough;        /* at_least has reached it; 0 for never */
    int64_t work_limit; /* 0 for none */
    const bool *done;   /* optional; for the callbacks to set */
};

/* The residual must outlive the master. */
bool master_open(struct budget *budget, const struct residual *residual, bool combined,
                 double tolerance, struct master *master);

/* Evaluates the multipliers, which become the center if they are the best. False when out of
 * memory; otherwise the pricing holds the result, with its picks on the budget's stack. */
bool master_try(struct master *master, const double *multipliers);

/* These add patterns, cut down to what the residual allows: a packing's, or those that another
 * master found useful. */
void master_add_packing(struct master *master, const int32_t *packing);
void master_add_patterns(struct master *master, const struct master *other);

/* Takes over all that a master of a wider residual with the same groups knows, its basis included.
 */
bool master_inherit(struct master *master, const struct master *wider);

/* Moves the center, and gathers columns, without an LP. `target` is below the best bound. False if
 * the work limit cut it short. */
bool master_warm_up(struct master *master, fine target, struct master_goal goal);

/* False if it stopped short: out of budget or work, or beaten by lp_solve's failures. */
bool master_solve(struct master *master, struct master_goal goal);

#endif
