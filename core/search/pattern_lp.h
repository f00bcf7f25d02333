/* The integer program over enumerated patterns, and its linear relaxation.
 *
 * A packing loses what its patterns lose, and a price for each unit of a row that it leaves unused.
 * Cuts and branches are further rows. lp_solve proposes duals on a working set of the patterns
 * (sifting), and the least loss that they prove is evaluated in integers on all. */
#ifndef MKP_PATTERN_LP_H
#define MKP_PATTERN_LP_H

#include "model/run.h"
#include "search/pattern_enumeration.h"

/* The sum of its terms, whose `item` is a pattern, is at most `limit`. */
struct lp_row {
    struct pick *terms;
    int32_t term_count;
    int64_t limit;
    int64_t price; /* of an unused unit */
    double dual, activity;
    bool slack_basic, excess_basic; /* an added row may be exceeded, at a prohibitive cost */
};

enum pattern_state { PATTERN_RULED_OUT, PATTERN_WAITING, PATTERN_WORKING, PATTERN_BASIC };

struct pattern_lp {
    struct run *run;
    const struct enumeration *enumeration;
    int shift;           /* losses here are the enumeration's times 2^shift, rounded down */
    int64_t prohibitive; /* a loss well beyond the gap */

    struct lp_row *rows; /* the enumeration's, and then those added */
    int32_t row_count, most_rows;

    int64_t *gain;    /* for each pattern: the price of what it uses, less its loss */
    int64_t *reduced; /* the same at the duals */
    uint8_t *state;
    double *level;
    int32_t *support, support_count; /* the patterns with a positive level */
    wide least_loss;                 /* proven by the last solve */
};

enum pattern_lp_status { PATTERN_LP_OPEN, PATTERN_LP_CLOSED, PATTERN_LP_FAILED };

/* Allocates from the budget. False when out of memory, or if the numbers are too large. */
bool pattern_lp_open(struct run *run, const struct enumeration *enumeration, int32_t added_rows,
                     struct pattern_lp *lp);

/* What a packing may lose and still beat the incumbent; negative if none can. */
int64_t pattern_lp_gap(const struct pattern_lp *lp);

/* An enumerated loss in the units used here. */
int64_t pattern_lp_units(const struct pattern_lp *lp, int64_t loss);

/* Solves from the last basis, and rules out the patterns that would lose too much. */
enum pattern_lp_status pattern_lp_solve(struct pattern_lp *lp);

/* Adds a row that the basis violates. The terms must outlive it. False if there is no place for it.
 */
bool pattern_lp_add_row(struct pattern_lp *lp, struct pick *terms, int32_t count, int64_t limit);

#endif
