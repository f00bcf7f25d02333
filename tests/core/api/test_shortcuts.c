/* On instances beyond exhaustive search, each shortcut to a bound agrees with lp_solve on the whole
 * master. */
#include "reports.h"

#include <stdlib.h>
#include <string.h>

#define WHOLE_MASTER "use_subproblem_bound=0,use_first_order=0,use_weight_classes=0"

struct shape {
    int items, knapsacks, weights; /* how many differ */
    int64_t heaviest;
};

static struct puzzle shaped(uint64_t *seed, struct shape shape) {
    struct puzzle puzzle = {.item_count = shape.items, .knapsack_count = shape.knapsacks};
    int64_t weights[MOST_ITEMS], total = 0;
    for (int at = 0; at < shape.items; at++) {
        weights[at] = at < shape.weights ? draw(seed, shape.heaviest / 100, shape.heaviest)
                                         : weights[at % shape.weights];
        puzzle.items[at] =
            (struct puzzle_item){{weights[at] * draw(seed, 20, 180), 0}, {weights[at], 0}, 1};
        total += weights[at];
    }
    for (int at = 0; at < shape.knapsacks; at++)
        puzzle.knapsacks[at] =
            (struct puzzle_knapsack){{total / shape.knapsacks * draw(seed, 500, 900) / 1000, 0}, 1};
    return puzzle;
}

static int64_t calls_of(const mkp_report *report, const char *name) {
    const mkp_technique *technique = NULL;
    for (size_t at = 0; (technique = mkp_report_technique(report, at)); at++)
        if (strcmp(technique->name, name) == 0) return technique->calls;
    return 0;
}

/* The technique must have been called on some instance. */
static void expect_agreement(const char *overrides, struct shape shape, const char *technique) {
    uint64_t seed = (uint64_t)shape.items;
    int64_t calls = 0;
    for (int round = 0; round < 5; round++) {
        struct puzzle puzzle = shaped(&seed, shape);
        assert_int_equal(setenv("MKP_TUNING", WHOLE_MASTER, 1), 0);
        mkp_report *plain = report_of(&puzzle, mkp_bounds, NULL);
        assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
        mkp_report *quick = report_of(&puzzle, mkp_bounds, NULL);
        for (mkp_method method = 0; method <= MKP_COMBINED; method++)
            EXPECT(&puzzle, mkp_report_bound(plain, method)->converged &&
                                mkp_report_bound(quick, method)->converged);
        expect_compatible(&puzzle, plain, quick);
        expect_verified(&puzzle, quick);
        calls += calls_of(quick, technique);
        mkp_report_free(plain);
        mkp_report_free(quick);
    }
    assert_true(calls > 0);
}

static void a_subproblem_of_a_tight_split_agrees(void **state) {
    (void)state;
    expect_agreement("", (struct shape){70, 6, 70, 10000}, "subproblem_bound");
}

static void a_subproblem_near_the_master_of_classes_agrees(void **state) {
    (void)state;
    expect_agreement("subproblem_sound_knapsacks=2,subproblem_copies=1000",
                     (struct shape){90, 14, 28, 500}, "neighbourhood");
}

static void pricing_by_triples_and_sweeps_in_lanes_agree(void **state) {
    (void)state;
    expect_agreement("use_subproblem_bound=0,first_order_rows=1,rows_for_lanes=1",
                     (struct shape){50, 15, 50, 30000}, "heuristic_pricing");
}

static void lp_solve_finishes_what_sweeps_cannot(void **state) {
    (void)state;
    expect_agreement("use_subproblem_bound=0,first_order_rows=1,weight_row_step=5,coupling=10",
                     (struct shape){50, 15, 50, 1000}, "first_order");
}

/* lp_solve is kept from taking over, since it would hide sweeps that were never undone. */
static void sweeps_that_diverge_are_undone(void **state) {
    (void)state;
    expect_agreement("use_subproblem_bound=0,first_order_rows=1,weight_row_step=1.5,coupling=100,"
                     "stall_work_per_cube=1e9",
                     (struct shape){50, 15, 50, 1000}, "first_order");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_subproblem_of_a_tight_split_agrees),
        cmocka_unit_test(a_subproblem_near_the_master_of_classes_agrees),
        cmocka_unit_test(lp_solve_finishes_what_sweeps_cannot),
        cmocka_unit_test(sweeps_that_diverge_are_undone),
        cmocka_unit_test(pricing_by_triples_and_sweeps_in_lanes_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
