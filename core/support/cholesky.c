#include "support/cholesky.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define LEAST_PIVOT 1e-10 /* of the diagonal cell */
enum { LANES = 4, BATCH = 4 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

/* Earlier lines, and the multiple of each to subtract. */
struct batch {
    const double *line[BATCH];
    double times[BATCH];
};

static int32_t lanes_below(int32_t place) { return place / LANES * LANES; }

static int32_t stride_for(int32_t size) { return lanes_below(size + LANES - 1); }

bool cholesky_open(struct budget *budget, int32_t most_size, struct cholesky *matrix) {
    int64_t cells = (int64_t)most_size * stride_for(most_size);
    if ((size_t)cells * sizeof(double) > budget_room(budget) / 4) return false;
    *matrix = (struct cholesky){budget, .cells = BUDGET_RAW(budget, double, cells),
                                .reciprocal = BUDGET_RAW(budget, double, most_size)};
    return matrix->cells && matrix->reciprocal;
}

void cholesky_clear(struct cholesky *matrix, int32_t size) {
    matrix->size = size;
    matrix->stride = stride_for(size);
    memset(matrix->cells, 0, (size_t)size * (size_t)matrix->stride * sizeof(double));
}

static inline __attribute__((always_inline)) void subtract(double *line, struct batch batch,
                                                           int32_t first, int32_t end) {
    for (int32_t at = first; at < end; at += LANES)
        *(lanes *)&line[at] -= (batch.times[0] * *(const lanes *)&batch.line[0][at] +
                                batch.times[1] * *(const lanes *)&batch.line[1][at]) +
                               (batch.times[2] * *(const lanes *)&batch.line[2][at] +
                                batch.times[3] * *(const lanes *)&batch.line[3][at]);
}

static inline __attribute__((always_inline)) void factor(const struct cholesky *matrix) {
    for (int32_t place = 0; place < matrix->size && !budget_stopped(matrix->budget); place++) {
        double *line = cholesky_line(matrix, place), diagonal = line[place];
        int32_t first = lanes_below(place), batches = 0;
        for (int32_t earlier = 0; earlier < place; batches++) {
            struct batch batch = {.line = {line, line, line, line}};
            for (int filled = 0; filled < BATCH && earlier < place; earlier++) {
                batch.line[filled] = cholesky_line(matrix, earlier);
                batch.times[filled] = batch.line[filled][place] * matrix->reciprocal[earlier];
                filled += batch.times[filled] != 0;
            }
            subtract(line, batch, first, matrix->stride);
        }
        matrix->reciprocal[place] = 1 / fmax(line[place], LEAST_PIVOT * diagonal + DBL_MIN);
        budget_spend(matrix->budget, 2 * place + (int64_t)batches * (matrix->stride - first) / 3);
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void factor_avx2(const struct cholesky *matrix) {
    factor(matrix);
}
#endif

void cholesky_factor(const struct cholesky *matrix) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        factor_avx2(matrix);
        return;
    }
#endif
    factor(matrix);
}

void cholesky_solve(const struct cholesky *factor, double *values) {
    for (int32_t place = 0; place < factor->size; place++) {
        const double *line = cholesky_line(factor, place);
        double times = values[place] * factor->reciprocal[place];
        for (int32_t at = place + 1; at < factor->size; at++) values[at] -= times * line[at];
    }
    for (int32_t place = factor->size - 1; place >= 0; place--) {
        double value = values[place] *= factor->reciprocal[place];
        for (int32_t at = 0; at < place; at++) values[at] -= value * cholesky_line(factor, at)[place];
    }
    budget_spend(factor->budget, (int64_t)factor->size * factor->size / 2);
}
