/* A basis need not be feasible: rounding, a new cut or a dropped column can each spoil one. */
#include "api/puzzle.h"
#include "master/lp.h"

#include <math.h>

enum { ROWS = 60, COLUMNS = 200, ENTRIES = 4 };

/* A packing LP, with a basis of random columns and slacks. */
static void draw_lp(struct budget *budget, uint64_t *seed, struct lp *lp) {
    assert_true(lp_allocate(budget, ROWS, COLUMNS, (int64_t)COLUMNS * ENTRIES, lp));
    lp->column_count = COLUMNS;
    for (int32_t column = 0, at = 0; column < COLUMNS; column++) {
        for (int32_t part = 0; part < ENTRIES; part++, at++) {
            lp->entry_row[at] = (int32_t)draw(seed, 0, ROWS / ENTRIES - 1) * ENTRIES + part;
            lp->entry[at] = 1;
        }
        lp->profit[column] = (double)draw(seed, 1, 100) / 100;
        lp->column_start[column + 1] = at;
    }
    for (int32_t row = 0; row < ROWS; row++) {
        lp->limit[row] = (double)draw(seed, 1, 2);
        lp->basic[draw(seed, 0, 3) ? ROWS + row : row] = true;
    }
}

static void expect_optimal(const struct lp *lp) {
    double used[ROWS] = {0}, gap = 0;
    for (int32_t column = 0; column < COLUMNS; column++) {
        double gain = lp->profit[column];
        for (int32_t at = lp->column_start[column]; at < lp->column_start[column + 1]; at++) {
            used[lp->entry_row[at]] += lp->level[column];
            gain -= lp->dual[lp->entry_row[at]];
        }
        assert_true(gain < 1e-6 && lp->level[column] > -1e-6);
        gap -= lp->profit[column] * lp->level[column];
    }
    for (int32_t row = 0; row < ROWS; row++) {
        assert_true(used[row] < lp->limit[row] + 1e-6 && lp->dual[row] > -1e-6);
        gap += lp->dual[row] * lp->limit[row];
    }
    assert_true(fabs(gap) < 1e-5);
}

static void any_basis_leads_to_the_optimum(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        struct budget budget;
        struct lp lp;
        budget_start(&budget, 1e9, SIZE_MAX / 2);
        draw_lp(&budget, &seed, &lp);
        enum lp_outcome outcome = lp_solve_once(&budget, &lp, 0);
        for (int attempt = 1; attempt < 3 && outcome == LP_UNFINISHED; attempt++)
            outcome = lp_solve_once(&budget, &lp, attempt);
        assert_int_equal(outcome, LP_OPTIMAL);
        expect_optimal(&lp);
        budget_release(&budget, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_basis_leads_to_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
