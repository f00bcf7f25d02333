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
    double *matrix, *profit;    /* by rows; after the first solve, see tableau_renew_row */
    double *limit, *low, *high; /* free to change between solves */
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

/* The same, if no bound or limit has changed since, but for renewed rows. */
bool tableau_resume(struct tableau *tableau);

/* Negative if the row is in the way of the last solve: its slack is not basic. */
double tableau_slack(const struct tableau *tableau, int32_t row);

/* Takes in the new numbers of a row that was not in the way. */
void tableau_renew_row(struct tableau *tableau, int32_t row);

static inline double *tableau_matrix_row(const struct tableau *tableau, int32_t row) {
    return &tableau->matrix[(ptrdiff_t)row * tableau->column_count];
}

#endif
