#include "api/puzzle.h"
#include "support/cholesky.h"

#include <math.h>

enum { MOST_SIZE = 45 };

/* A sum of squares of columns with up to three entries, so it is singular if they are few. */
static void draw_matrix(uint64_t *seed, int size, int columns, double cells[][MOST_SIZE]) {
    while (columns-- > 0) {
        double column[MOST_SIZE] = {0};
        for (int entry = 0; entry < 3; entry++) column[draw(seed, 0, size - 1)] += 1;
        double weight = (double)draw(seed, 1, 1000);
        for (int row = 0; row < size; row++)
            for (int other = 0; other < size; other++)
                cells[row][other] += weight * column[row] * column[other];
    }
}

static double product(const double *first, const double *second, int size) {
    double sum = 0;
    for (int at = 0; at < size; at++) sum += first[at] * second[at];
    return sum;
}

static void consistent_equations_are_solved_at_any_size_and_rank(void **state) {
    (void)state;
    uint64_t seed = 1;
    struct budget budget;
    struct cholesky matrix;
    budget_start(&budget, 1e9, SIZE_MAX / 2);
    assert_true(cholesky_open(&budget, MOST_SIZE, &matrix));
    for (int round = 0; round < 300; round++) {
        int size = 1 + round % MOST_SIZE;
        double cells[MOST_SIZE][MOST_SIZE] = {0}, planted[MOST_SIZE], side[MOST_SIZE];
        draw_matrix(&seed, size, (int)draw(&seed, size / 2, 4 * (int64_t)size), cells);
        cholesky_clear(&matrix, size);
        for (int row = 0; row < size; row++) planted[row] = (double)draw(&seed, -9, 9);
        for (int row = 0; row < size; row++) {
            matrix.side[row] = side[row] = product(cells[row], planted, size);
            for (int at = row; at < size; at++) cholesky_line(&matrix, row)[at] = cells[row][at];
        }
        assert_true(cholesky_factor(&matrix));
        cholesky_solve(&matrix);
        for (int row = 0; row < size; row++)
            assert_true(fabs(product(cells[row], matrix.side, size) - side[row]) < 0.01);

        for (int row = 0; row < size; row++) matrix.side[row] = side[row];
        assert_true(fabs(cholesky_measure(&matrix) - product(side, planted, size)) < 0.1);
    }
    budget_release(&budget, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(consistent_equations_are_solved_at_any_size_and_rank)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
