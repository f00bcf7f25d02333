/* Column generation: finds the prices at which the oracle's formula is least, and a mix of columns
 * that proves no prices do better.
 *
 * `bound` is always the oracle's integer evaluation, and `at_least` a mix checked in integers. What
 * lp_solve returns decides only how soon they meet.
 */
#ifndef MKP_MASTER_H
#define MKP_MASTER_H

#include "master/columns.h"
#include "master/oracle.h"

/* What the last basis held, beside columns: for each item, and for each group. */
struct basis {
    bool *item_slack, *shortfall;
    bool *group_slack, *loan;
    bool count_slack, valid;
};

struct master {
    struct budget *budget;
    const struct scope *scope;
    struct oracle oracle;
    double tolerance; /* relative */

    double *center; /* the best prices so far, and then the levy */
    fine *margins;  /* what the formula counts for each piece selected there */
    fine bound;     /* the formula there */
    fine at_least;  /* on the formula at any prices; only an estimate if there are obligations */

    struct columns columns;
    int32_t *base; /* the selection that the others are written against */
    bool based;    /* until then it follows the center */
    struct basis basis;
    double box; /* the LP's prices stay this near the center, as a share of the typical price */

    /* The last solution. */
    double *prices, *usage; /* for each item */
    double *group_price, pool_price;
    bool solved;
    int64_t solves;

    /* Optional: called when the center moves, while the oracle still holds it, and after each LP.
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

/* The scope must outlive the master. */
bool master_open(struct budget *budget, const struct scope *scope, bool pooled, double tolerance,
                 struct master *master);

/* Evaluates the prices, which become the center if they are the best. False when out of memory;
 * otherwise the oracle holds the result, with its picks on the budget's stack. */
bool master_try(struct master *master, const double *prices);

/* These add patterns, cut down to what the scope allows: a packing's, or those that another master
 * found useful. */
void master_add_packing(struct master *master, const int32_t *packing);
void master_add_patterns(struct master *master, const struct master *other);

/* Takes over all that a master of a wider scope with the same groups knows, its basis included. */
bool master_inherit(struct master *master, const struct master *wider);

/* Moves the center, and gathers columns, without an LP. `target` is below the best bound. False if
 * the work limit cut it short. */
bool master_warm_up(struct master *master, fine target, struct master_goal goal);

/* False if it stopped short: out of budget or work, or beaten by lp_solve's failures. */
bool master_solve(struct master *master, struct master_goal goal);

#endif
