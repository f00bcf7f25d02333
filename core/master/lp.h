/* One linear program, solved by lp_solve. Nothing that comes back is trusted: it only proposes. */
#ifndef MKP_LP_H
#define MKP_LP_H

#include "support/budget.h"

/* Maximise profit x subject to A x <= limit, x >= 0. The last row holds exactly. */
struct lp {
    int32_t row_count, column_count;
    double *limit, *profit;

    /* A, by columns, each with its rows rising. */
    int32_t *column_start, *entry_row;
    double *entry;

    /* For the slack of each row and then each column. In: a feasible basis; out: the last one. */
    bool *basic;

    double *dual, *level; /* out: for each row, and for each column */
};

enum lp_outcome {
    LP_OPTIMAL,
    LP_UNFINISHED, /* out of pivots or stopped; only the basis is set */
    LP_FAILED      /* nothing is set */
};

/* `attempt` counts the failures in a row so far; each picks other settings. */
enum lp_outcome lp_solve_once(struct budget *budget, struct lp *lp, int attempt);

#endif
