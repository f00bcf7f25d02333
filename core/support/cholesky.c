/* Sparse lines are eliminated cell by cell, until fill-in makes one dense. The rest is eliminated
 * with vector instructions. */
#include "support/cholesky.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LEAST_PIVOT 1e-10 /* of the diagonal cell */
enum { LANES = 4, BATCH = 4, CELLS_PER_SPARSE_ENTRY = 3 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define LANES_AT(cells) (*(lanes *)(cells))

static int32_t lanes_below(int32_t place) { return place / LANES * LANES; }

static int32_t stride_for(int32_t size) { return lanes_below(size + LANES - 1); }

bool cholesky_open(struct budget *budget, int32_t most_size, struct cholesky *matrix) {
    int64_t cells = (int64_t)most_size * stride_for(most_size);
    if ((size_t)cells * sizeof(double) > budget_room(budget) / 4) return false;
    *matrix = (struct cholesky){budget, .cells = BUDGET_RAW(budget, double, cells),
                                .reciprocal = BUDGET_RAW(budget, double, most_size),
                                .nonzero = BUDGET_RAW(budget, int32_t, most_size),
                                .side = BUDGET_RAW(budget, double, stride_for(most_size))};
    return !budget_stopped(budget);
}

void cholesky_clear(struct cholesky *matrix, int32_t size) {
    matrix->size = size;
    matrix->stride = stride_for(size);
    memset(matrix->cells, 0, (size_t)size * (size_t)matrix->stride * sizeof(double));
    cholesky_clear_side(matrix);
}

void cholesky_clear_side(const struct cholesky *matrix) {
    memset(matrix->side, 0, (size_t)matrix->stride * sizeof(double));
}

/* Leaves only zeros up to the diagonal, so that whole lanes of the line can be used. */
ALWAYS_INLINE void take_pivot(const struct cholesky *matrix, int32_t place) {
    double *line = cholesky_line(matrix, place), *reciprocal = &matrix->reciprocal[place];
    *reciprocal = 1 / (line[place] > *reciprocal ? line[place] : *reciprocal);
    for (int32_t at = lanes_below(place); at <= place; at++) line[at] = 0;
}

/* Subtracts the line from the later ones. False, with nothing done, if it is dense. */
ALWAYS_INLINE bool eliminate_sparse(const struct cholesky *matrix, int32_t place) {
    const double *line = cholesky_line(matrix, place);
    int32_t *nonzero = matrix->nonzero, count = 0;
    for (int32_t at = place + 1; at < matrix->size; at++) {
        nonzero[count] = at;
        count += line[at] != 0;
    }
    if (count * CELLS_PER_SPARSE_ENTRY > matrix->size - place) return false;
    take_pivot(matrix, place);
    for (int32_t first = 0; first < count; first++) {
        double *later = cholesky_line(matrix, nonzero[first]);
        double times = line[nonzero[first]] * matrix->reciprocal[place];
        for (int32_t second = first; second < count; second++)
            later[nonzero[second]] -= times * line[nonzero[second]];
    }
    return !budget_spend(matrix->budget, matrix->size - place + count * count / 2);
}

/* Subtracts the dense lines before it from the line. */
ALWAYS_INLINE void eliminate_dense(const struct cholesky *matrix, int32_t dense, int32_t place) {
    double *line = cholesky_line(matrix, place);
    int32_t first = lanes_below(place), end = matrix->stride;
    for (int32_t earlier = dense; earlier < place; earlier += BATCH) {
        const double *other[BATCH];
        double times[BATCH];
#pragma GCC unroll 4
        for (int32_t at = 0; at < BATCH; at++) {
            bool real = earlier + at < place;
            other[at] = cholesky_line(matrix, real ? earlier + at : earlier);
            times[at] = real ? other[at][place] * matrix->reciprocal[earlier + at] : 0;
        }
        for (int32_t at = first; at < end; at += LANES)
            LANES_AT(line + at) -=
                (times[0] * LANES_AT(other[0] + at) + times[1] * LANES_AT(other[1] + at)) +
                (times[2] * LANES_AT(other[2] + at) + times[3] * LANES_AT(other[3] + at));
    }
    take_pivot(matrix, place);
    budget_spend(matrix->budget, (int64_t)(place - dense) * (end - first + 16) / 10);
}

ALWAYS_INLINE void factor(const struct cholesky *matrix) {
    for (int32_t place = 0; place < matrix->size; place++) /* for now, the least pivot */
        matrix->reciprocal[place] = LEAST_PIVOT * cholesky_line(matrix, place)[place] + DBL_MIN;
    int32_t dense = 0;
    while (dense < matrix->size && eliminate_sparse(matrix, dense)) dense++;
    for (int32_t place = dense; place < matrix->size && !budget_stopped(matrix->budget); place++)
        eliminate_dense(matrix, dense, place);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void factor_avx2(const struct cholesky *matrix) {
    factor(matrix);
}
#endif

bool cholesky_factor(const struct cholesky *matrix) {
    void (*best)(const struct cholesky *) = factor;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) best = factor_avx2;
#endif
    best(matrix);
    return !budget_stopped(matrix->budget);
}

double cholesky_measure(const struct cholesky *factor) {
    double *side = factor->side, measure = 0;
    int64_t cells = 0;
    for (int32_t place = 0; place < factor->size; place++) {
        const double *line = cholesky_line(factor, place);
        double times = side[place] * factor->reciprocal[place];
        if (times == 0) continue;
        measure += times * side[place];
        cells += factor->stride - place;
        for (int32_t at = lanes_below(place); at < factor->stride; at += LANES)
            LANES_AT(side + at) -= times * LANES_AT(line + at);
    }
    budget_spend(factor->budget, factor->size + cells / 3);
    return measure;
}

void cholesky_solve(const struct cholesky *factor) {
    double *side = factor->side;
    cholesky_measure(factor);
    for (int32_t place = factor->size - 1; place >= 0; place--) {
        const double *line = cholesky_line(factor, place);
        lanes sum = {0};
        for (int32_t at = factor->stride - LANES; at >= lanes_below(place); at -= LANES)
            sum += LANES_AT(line + at) * LANES_AT(side + at);
        side[place] =
            (side[place] - (sum[0] + sum[1]) - (sum[2] + sum[3])) * factor->reciprocal[place];
    }
    budget_spend(factor->budget, (int64_t)factor->size * factor->size / 4);
}
