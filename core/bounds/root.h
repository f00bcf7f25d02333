/* The two bounds that need the master of the whole problem.
 *
 * Column generation, G, lets each knapsack take a mix of patterns. The combined bound, D, also asks
 * that the items form a mix of selections that fit the total capacity. A packing is such a mix, so
 * both are valid; they cost a sequence of LPs with a row for each item and each capacity.
 */
#ifndef MKP_ROOT_H
#define MKP_ROOT_H

#include "master/master.h"
#include "model/run.h"

/* A master that tells the run of every bound, multiplier and packing that it finds. Not to be
 * moved. */
struct root {
    struct run *run;
    mkp_method method;
    struct master master;
    const struct master *guide; /* optional */
    int64_t *multipliers;
    bool warm, converged;
    bool finished;        /* more work would not help */
    bool serves_combined; /* for the caller to set: a master of G is to prove what it can of D */
    int64_t solves_counted, columns_counted;
};

/* The method is MKP_COLUMN_GENERATION or MKP_COMBINED, and the residual is the presolved problem.
 * For D it has no weight classes, and its total room is that as sent. `guide` is an optional root
 * to start from. */
bool root_open(struct run *run, const struct residual *residual, mkp_method method,
               const struct root *guide, struct root *root);

/* Gives a combined master, just opened, its base: the copies that a solved guide packs whole, or
 * else the best selection of the surrogate, which is then a column too. */
void root_suggest_selection(struct root *root, const int32_t *selection, const struct root *guide);

/* Whether more work on a master of G might settle D. */
bool root_nears_combined(const struct root *root);

/* Can be called again, to go on. */
void root_solve(struct root *root, int64_t work_limit);

#endif
