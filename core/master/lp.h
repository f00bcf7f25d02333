/* One linear program, solved by lp_solve. Nothing that comes back is trusted: it only proposes. */
#ifndef MKP_LP_H
#define MKP_LP_H

#include "support/budget.h"

/* Maximise profit x subject to A x <= limit, x >= 0. The last `equations` rows hold exactly. */
struct lp {
    int32_t row_count, column_count, equations;
    double *limit, *profit;

    /* A, by columns, each with a row at most once. */
    int32_t *column_start, *entry_row;
    double *entry;

    /* For the slack of each row and then each column. In: a basis, best a feasible one; out: the
     * last one. */
    bool *basic;

    double *dual, *level; /* out: for each row, and for each column */
};

enum lp_outcome {
    LP_OPTIMAL,
    LP_UNFINISHED, /* out of pivots or stopped; only the basis is set */
    LP_FAILED      /* nothing is set */
};

/* Room for so many rows, columns and entries, from the budget, with no column yet and nothing
 * basic. False when out of memory. */
bool lp_allocate(struct budget *budget, int32_t rows, int64_t columns, int64_t entries,
                 struct lp *lp);

/* `attempt` counts the failures in a row so far; each picks other settings. */
enum lp_outcome lp_solve_once(struct budget *budget, struct lp *lp, int attempt);

#endif
