/* The dual simplex method on a dense tableau, for a small LP that is solved at every node of a tree
 * with other bounds and limits: lp_solve takes longer to load one than this takes to solve it. Like
 * lp_solve, it only proposes. */
#ifndef MKP_TABLEAU_H
#define MKP_TABLEAU_H

#include "support/budget.h"

/* Maximise profit x subject to matrix x <= limit, low <= x <= high. The numbers are near 1. */
struct tableau {
    struct budget *budget;
    int32_t row_count, column_count;
    double *matrix, *profit;    /* by rows; not to be changed after the first solve */
    double *limit, *low, *high; /* may be */
    double *level, *dual;       /* out */

    /* A slack for each row follows the columns. */
    double *cells, *reduced;
    int32_t *basic; /* for each row */
    bool *is_basic;
    struct breakpoint *breakpoints;
    int64_t pivots_left; /* until it starts afresh, to be rid of rounding errors */
};

/* All zero. Allocates from the budget; false when out of memory. */
bool tableau_open(struct budget *budget, int32_t rows, int32_t columns, struct tableau *tableau);

/* Starts from the last basis. False if the rows seem impossible to meet; `dual` then weighs them so
 * as to show it. */
bool tableau_solve(struct tableau *tableau);

#endif
