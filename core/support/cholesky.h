/* Solves a small, symmetric, positive semidefinite system by Cholesky's method without square
 * roots. Zeros are skipped, so put the sparsest rows first. */
#ifndef MKP_CHOLESKY_H
#define MKP_CHOLESKY_H

#include "support/budget.h"

struct cholesky {
    struct budget *budget;
    int32_t size, stride;
    double *cells;      /* only those on and above the diagonal count */
    double *side;       /* the right-hand side */
    double *reciprocal; /* of each pivot */
    int32_t *nonzero;   /* scratch */
};

/* Allocates from the budget; false if it has little room. */
bool cholesky_open(struct budget *budget, int32_t most_size, struct cholesky *matrix);

/* Makes the matrix and the side zero; and only the side. */
void cholesky_clear(struct cholesky *matrix, int32_t size);
void cholesky_clear_side(const struct cholesky *matrix);

static inline double *cholesky_line(const struct cholesky *matrix, int32_t line) {
    return &matrix->cells[(ptrdiff_t)line * matrix->stride];
}

/* Replaces the matrix by its factor. A row that depends on earlier ones gets a tiny pivot. False if
 * the budget has stopped. */
bool cholesky_factor(const struct cholesky *matrix);

/* Replaces the side by the solution. */
void cholesky_solve(const struct cholesky *factor);

/* The product of the side and the solution, for half the work. It spoils the side. */
double cholesky_measure(const struct cholesky *factor);

#endif
