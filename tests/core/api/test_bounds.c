/* mkp_bounds brackets the true value of each relaxation, and converges on it. */
#include "reports.h"

static void expect_true_bound(const struct puzzle *puzzle, const mkp_report *report,
                              mkp_method method, double tolerance) {
    const mkp_bound *bound = mkp_report_bound(report, method);
    EXPECT(puzzle, bound && bound->converged);
    double value = mkp_number_to_double(bound->value);
    EXPECT(puzzle, value - mkp_number_to_double(bound->at_least) <= (tolerance + 1e-13) * value);

    bool rounded = mkp_report_summary(report)->rounded;
    if (rounded && (method == MKP_LINEAR || method == MKP_LAGRANGIAN)) return;
    struct interval truth = oracle_bound(puzzle, method);
    EXPECT(puzzle, steps_below(bound->value, truth.exponent) >= truth.low);
    EXPECT(puzzle, rounded || steps_above(bound->at_least, truth.exponent) <= truth.high);
}

static void expect_true_bounds(const struct puzzle *puzzle, unsigned methods, double tolerance) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_METHODS, methods), MKP_OK);
    assert_int_equal(mkp_set_option(options, MKP_TOLERANCE, tolerance), MKP_OK);
    mkp_report *report = report_of(puzzle, mkp_bounds, options);
    const mkp_summary *summary = mkp_report_summary(report);
    EXPECT(puzzle, summary->stop_reason == MKP_STOP_COMPLETED);
    EXPECT(puzzle,
           steps_below(summary->upper_bound, profit_exponent(puzzle)) >= oracle_optimum(puzzle));
    for (int method = 0; method < METHODS; method++)
        if (methods >> method & 1)
            expect_true_bound(puzzle, report, (mkp_method)method, tolerance);
        else
            EXPECT(puzzle, !mkp_report_bound(report, (mkp_method)method));
    expect_verified(puzzle, report);
    mkp_report_free(report);
    mkp_options_free(options);
}

enum { ALL_METHODS = (1 << METHODS) - 1 };

static void all_five_match_their_definitions(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 4000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        expect_true_bounds(&puzzle, ALL_METHODS, 1e-6);
    }
}

static void any_choice_of_methods_and_tolerance_is_honoured(void **state) {
    (void)state;
    const double tolerances[] = {1e-9, 1e-6, 1e-3, 0.1, 1};
    uint64_t seed = 2;
    for (int round = 0; round < 2000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        expect_true_bounds(&puzzle, (unsigned)draw(&seed, 1, ALL_METHODS), tolerances[round % 5]);
    }
}

static void the_certificate_proves_the_combined_bound(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 2000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
        mkp_number value;
        const mkp_number *multipliers = mkp_report_certificate(report, &value);
        int exponent = profit_exponent(&puzzle);
        for (int i = 0; i < puzzle.item_count; i++)
            if (multipliers[i].exponent < exponent) exponent = multipliers[i].exponent;
        EXPECT(&puzzle,
               oracle_formula(&puzzle, multipliers, exponent) <= steps_below(value, exponent));
        double combined = mkp_number_to_double(mkp_report_bound(report, MKP_COMBINED)->value);
        EXPECT(&puzzle, mkp_number_to_double(value) <= combined * (1 + 1e-6));
        mkp_report_free(report);
    }
}

/* Too large to enumerate, so each bound is held against the others, and against a second run. */
static void larger_instances_converge_in_order(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < 10 * PUZZLE_KINDS; round++) {
        int pieces = (int)draw(&seed, 20, 50), bins = pieces / (int)draw(&seed, 2, 6);
        struct puzzle puzzle =
            puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_KINDS), pieces, bins);
        mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
        EXPECT(&puzzle, mkp_report_summary(report)->stop_reason == MKP_STOP_COMPLETED);
        expect_verified(&puzzle, report);
        mkp_report *again = report_of(&puzzle, mkp_bounds, NULL);
        expect_identical(&puzzle, report, again);
        mkp_report_free(again);
        mkp_report_free(report);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_five_match_their_definitions),
        cmocka_unit_test(any_choice_of_methods_and_tolerance_is_honoured),
        cmocka_unit_test(the_certificate_proves_the_combined_bound),
        cmocka_unit_test(larger_instances_converge_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
