/* Each reduction and each way of bounding is forced on instances small enough for exhaustive
 * search, with small weights and with large ones. */
#include "reports.h"

#include <stdlib.h>

#define BY_CLASS "items_per_class=1,"
#define FIRST_ORDER "first_order_rows=1,stall_work=300000,use_subproblem_bound=0,"
#define FEW_PATTERNS "bulk_knapsacks=1,bulk_per_pair=1e-9,cover_work_per_pattern=250000,"
#define ONLY_LPS WITHOUT_HEURISTICS BY_CUTS

struct shape {
    int weights;     /* how many differ */
    int most_copies; /* of an item */
    bool equal_knapsacks, some_unfit;
};

/* Every other one has weights near a billion, with no common factor. */
static struct puzzle shaped(uint64_t *seed, struct shape shape, int round) {
    int64_t unit = round % 2 ? 25000000 : 1, weights[MOST_PIECES], total = 0;
    for (int at = 0; at < shape.weights; at++) weights[at] = draw(seed, 8 * unit, 40 * unit);
    struct puzzle puzzle = {0};
    for (int left = (int)draw(seed, 9, 13); left > 0;) {
        int64_t weight = weights[draw(seed, 0, shape.weights - 1)];
        int copies = (int)draw(seed, 1, left < shape.most_copies ? left : shape.most_copies);
        if (shape.some_unfit && draw(seed, 0, 3) == 0) weight *= 6;
        int64_t profit = round % 3 ? weight + draw(seed, 0, 9 * unit) : draw(seed, 1, 50);
        puzzle.items[puzzle.item_count++] = (struct puzzle_item){{profit, 0}, {weight, 0}, copies};
        total += weight * copies;
        left -= copies;
    }
    int knapsacks = (int)draw(seed, 3, 5);
    if (shape.equal_knapsacks)
        puzzle.knapsacks[puzzle.knapsack_count++] =
            (struct puzzle_knapsack){{draw(seed, 40 * unit, 70 * unit), 0}, knapsacks};
    while (!shape.equal_knapsacks && puzzle.knapsack_count < knapsacks)
        puzzle.knapsacks[puzzle.knapsack_count++] = (struct puzzle_knapsack){
            {draw(seed, 20 * unit, 20 * unit + total / knapsacks / (shape.some_unfit ? 2 : 1)), 0},
            1};
    return puzzle;
}

/* Returns the counter's total, which shows that the technique had work to do. */
static int64_t expect_optima(const char *overrides, struct shape shape, int rounds,
                             const char *counter) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_CERTIFICATE, 0), MKP_OK);
    assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
    uint64_t seed = (uint64_t)rounds;
    int64_t count = 0;
    for (int round = 0; round < rounds; round++) {
        struct puzzle puzzle = shaped(&seed, shape, round);
        mkp_report *report = report_of(&puzzle, mkp_solve, options);
        EXPECT(&puzzle, mkp_report_summary(report)->optimal);
        EXPECT(&puzzle,
               steps_below(mkp_report_summary(report)->upper_bound, 0) == oracle_optimum(&puzzle));
        count += counter_of(report, counter);
        mkp_report_free(report);
    }
    mkp_options_free(options);
    return count;
}

static int64_t expect_bounds(const char *overrides, struct shape shape, int rounds,
                             const char *counter) {
    assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
    uint64_t seed = (uint64_t)rounds;
    int64_t count = 0;
    for (int round = 0; round < rounds; round++) {
        struct puzzle puzzle = shaped(&seed, shape, round);
        mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
        for (mkp_method method = 0; method <= MKP_COMBINED; method++) {
            const mkp_bound *bound = mkp_report_bound(report, method);
            struct interval truth = oracle_bound(&puzzle, method);
            EXPECT(&puzzle, bound->converged);
            EXPECT(&puzzle, steps_above(bound->value, truth.exponent) >= truth.low);
            EXPECT(&puzzle, steps_below(bound->at_least, truth.exponent) <= truth.high);
        }
        expect_verified(&puzzle, report);
        count += counter_of(report, counter);
        mkp_report_free(report);
    }
    return count;
}

static void items_that_fit_nowhere_leave_the_named_bounds_alone(void **state) {
    (void)state;
    struct shape shape = {.weights = 12, .most_copies = 2, .some_unfit = true};
    assert_true(expect_optima("", shape, 500, "pricings") > 0);
    assert_true(expect_bounds("", shape, 150, "pricings") > 0);
}

static void the_certificate_leaves_out_what_fits_nowhere(void **state) {
    (void)state;
    assert_int_equal(unsetenv("MKP_TUNING"), 0);
    struct puzzle puzzle = puzzle_of("900 5 7 4", "11 5 7 4", "10 10");
    mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
    mkp_number value;
    assert_non_null(mkp_report_certificate(report, &value));
    assert_int_equal(compare(value, (mkp_number){16, 0}), 0);
    assert_int_equal(compare(mkp_report_bound(report, MKP_SURROGATE)->value, (mkp_number){909, 0}),
                     0);
    assert_int_equal(counter_of(report, "pricings"), 0);
    expect_verified(&puzzle, report);
    mkp_report_free(report);
}

static void weight_classes_lose_no_optimum_and_change_no_bound(void **state) {
    (void)state;
    struct shape shape = {.weights = 3, .most_copies = 2};
    assert_true(expect_optima(BY_CLASS WITHOUT_HEURISTICS, shape, 1000, "cover_nodes") > 0);
    assert_true(expect_optima(BY_CLASS WITHOUT_HEURISTICS WITHOUT_LISTS, shape, 600,
                              "dominance_fixings") > 0);
    assert_true(expect_bounds(BY_CLASS, shape, 200, "lp_solves") > 0);
}

static void first_order_masters_reach_the_same_bounds(void **state) {
    (void)state;
    struct shape shape = {.weights = 12, .most_copies = 2};
    assert_true(expect_bounds(FIRST_ORDER, shape, 150, "first_order_sweeps") > 0);
    assert_true(expect_optima(FIRST_ORDER "solve_work=1000000", shape, 100, "neighbourhoods") > 0);
    shape.weights = 4;
    assert_true(expect_bounds(FIRST_ORDER BY_CLASS, shape, 80, "first_order_sweeps") > 0);
}

static void branch_and_cut_needs_no_other_search(void **state) {
    (void)state;
    struct shape shape = {.weights = 12, .most_copies = 2};
    assert_true(expect_optima(ONLY_LPS, shape, 1000, "cuts") > 0);
    assert_true(expect_optima(ONLY_LPS "use_subset_row_cuts=0", shape, 300, "cut_nodes") > 0);
}

static void the_corner_relaxation_loses_no_optimum(void **state) {
    (void)state;
    struct shape shape = {.weights = 6, .most_copies = 7, .equal_knapsacks = true};
    assert_true(expect_optima(ONLY_LPS, shape, 1500, "corner_classes") > 0);
    assert_true(expect_optima(FEW_PATTERNS "cover_work_per_pattern=2e9," ONLY_LPS, shape, 1501,
                              "class_patterns") > 0);
}

/* Here levels are large enough for the corner to be tight, and for a wrong one to go unseen above.
 */
static void expect_agreement_in_bulk(const char *overrides, const char *counter) {
    uint64_t seed = 9;
    int64_t classes = 0;
    for (int round = 0; round < 100; round++) {
        struct puzzle puzzle = shaped(&seed, (struct shape){12, 3, true, false}, round);
        for (int item = 0; item < puzzle.item_count; item++)
            puzzle.items[item].copies *= (int)draw(&seed, 2, 6);
        puzzle.knapsacks[0].copies *= 4;
        assert_int_equal(setenv("MKP_TUNING", "use_corner=0", 1), 0);
        mkp_report *without = report_of(&puzzle, mkp_solve, NULL);
        assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
        mkp_report *with = report_of(&puzzle, mkp_solve, NULL);
        EXPECT(&puzzle, mkp_report_summary(with)->optimal && mkp_report_summary(without)->optimal);
        expect_compatible(&puzzle, with, without);
        classes += counter_of(with, counter);
        mkp_report_free(with);
        mkp_report_free(without);
    }
    assert_true(classes > 0);
}

static void the_corner_agrees_with_branching_on_large_quantities(void **state) {
    (void)state;
    expect_agreement_in_bulk(WITHOUT_HEURISTICS, "corner_classes");
    expect_agreement_in_bulk(FEW_PATTERNS WITHOUT_HEURISTICS, "class_patterns");
}

static void rounded_tables_give_valid_bounds(void **state) {
    (void)state;
    struct shape shape = {.weights = 12, .most_copies = 2};
    assert_true(expect_bounds("pricing_work=100,rounded_table_cells=4", shape, 100,
                              "knapsacks_by_rounded_table") > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(items_that_fit_nowhere_leave_the_named_bounds_alone),
        cmocka_unit_test(the_certificate_leaves_out_what_fits_nowhere),
        cmocka_unit_test(weight_classes_lose_no_optimum_and_change_no_bound),
        cmocka_unit_test(first_order_masters_reach_the_same_bounds),
        cmocka_unit_test(branch_and_cut_needs_no_other_search),
        cmocka_unit_test(the_corner_relaxation_loses_no_optimum),
        cmocka_unit_test(the_corner_agrees_with_branching_on_large_quantities),
        cmocka_unit_test(rounded_tables_give_valid_bounds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
