/* What mkp.h promises about refusals, odd instances and rounding. */
#include "reports.h"

#include <math.h>

static void bad_entries_are_refused_and_leave_no_trace(void **state) {
    (void)state;
    const mkp_number one = {1, 0}, largest = {INT64_C(1) << 53, 0},
                     beyond = {largest.digits + 1, 0};
    mkp_instance *instance = mkp_instance_new();
    assert_int_equal(mkp_add_item(instance, one, (mkp_number){-1, -9}, 1), MKP_ERROR_NEGATIVE);
    assert_int_equal(mkp_add_item(instance, one, one, -1), MKP_ERROR_NEGATIVE);
    assert_int_equal(mkp_add_item(instance, beyond, one, 1), MKP_ERROR_NUMBER_TOO_LARGE);
    assert_int_equal(mkp_add_item(instance, one, (mkp_number){1, -401}, 1), MKP_ERROR_ARGUMENT);
    assert_int_equal(mkp_add_item(instance, largest, one, 513), MKP_ERROR_TOTAL_TOO_LARGE);
    assert_int_equal(mkp_add_item(instance, one, one, INT64_MAX), MKP_ERROR_TOO_MANY);
    assert_int_equal(mkp_add_knapsack(instance, (mkp_number){-1, 0}, 1), MKP_ERROR_NEGATIVE);
    assert_int_equal(mkp_add_knapsack(instance, beyond, 1), MKP_ERROR_NUMBER_TOO_LARGE);
    assert_int_equal(mkp_add_knapsack(instance, largest, 513), MKP_ERROR_TOTAL_TOO_LARGE);

    assert_int_equal(mkp_add_item(instance, largest, largest, 512), MKP_OK);
    assert_int_equal(mkp_add_knapsack(instance, largest, 512), MKP_OK);
    assert_int_equal(mkp_add_item(instance, one, one, 1), MKP_ERROR_TOTAL_TOO_LARGE);
    mkp_report *report = NULL;
    assert_int_equal(mkp_solve(instance, NULL, &report), MKP_OK);
    assert_int_equal(mkp_report_summary(report)->lower_bound.digits, INT64_C(1) << 62);
    assert_int_equal(mkp_report_load(report, 511)->items[0], 0);
    assert_null(mkp_report_certificate(report, NULL));
    mkp_report_free(report);
    mkp_instance_free(instance);
}

static void options_outside_their_range_are_refused(void **state) {
    (void)state;
    const struct {
        int option;
        double value;
    } cases[] = {{MKP_TIME_LIMIT, -1},
                 {MKP_TIME_LIMIT, NAN},
                 {MKP_MEMORY_LIMIT, -1},
                 {MKP_GAP_LIMIT, 1.5},
                 {MKP_TOLERANCE, 0},
                 {MKP_METHODS, 0},
                 {MKP_METHODS, 32},
                 {MKP_METHODS, 1.5},
                 {MKP_CERTIFICATE, 2},
                 {-1, 1},
                 {99, 1}};
    mkp_options *options = mkp_options_new();
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(mkp_set_option(options, (mkp_option)cases[i].option, cases[i].value),
                         MKP_ERROR_ARGUMENT);
    assert_int_equal(mkp_set_option(options, MKP_MEMORY_LIMIT, INFINITY), MKP_OK);
    mkp_options_free(options);
}

static void odd_instances_are_answered(void **state) {
    (void)state;
    const struct {
        const char *profits, *weights, *capacities, *lower_bound, *upper_bound;
        bool rounded;
    } cases[] = {
        {"", "", "", "0", "0", false},
        {"", "", "5 0", "0", "0", false},
        {"4 3", "0 1", "", "0", "0", false},
        {"4 3", "0 1", "0", "4", "4", false},
        {"-4 0 2.5", "0 0 1", "9 9 9 9 9", "2.5", "2.5", false},
        {"0.1 0.2", "0.1 0.2", "0.3", "0.3", "0.3", false},
        {"3e-300 4e-300", "1e-200 2e-200", "2e-200", "4e-300", "4e-300", false},
        {"9007199254740992 9007199254740991", "1 1", "2", "18014398509481983", "18014398509481983",
         false},
        {"900719925474099.1 900719925474099.2", "1 1", "2", "1801439850948198.3",
         "1801439850948198.3", false},
        {"5 1", "1 1e-30", "1 1e-30", "6", "6", true},
        /* An "unlimited" knapsack makes the grid coarse, and takes what overflows the others. */
        {"3 2 1", "0.59 0.59 0.25", "1 1 9e15", "6", "6", true}};
    for (int i = 0; i < 2 * COUNT_OF(cases); i++) {
        const int at = i / 2;
        struct puzzle puzzle =
            puzzle_of(cases[at].profits, cases[at].weights, cases[at].capacities);
        mkp_report *report = report_of(&puzzle, i % 2 ? mkp_solve : mkp_bounds, NULL);
        const mkp_summary *summary = mkp_report_summary(report);
        EXPECT(&puzzle, compare(summary->lower_bound, number_of(cases[at].lower_bound)) == 0);
        EXPECT(&puzzle, compare(summary->upper_bound, number_of(cases[at].upper_bound)) == 0);
        EXPECT(&puzzle, summary->rounded == cases[at].rounded);
        EXPECT(&puzzle, summary->stop_reason == MKP_STOP_COMPLETED);
        expect_verified(&puzzle, report);
        mkp_report_free(report);
    }
}

static void a_bound_that_no_decimal_holds_is_rounded_outward(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("0.1 0.3", "3 7", "2");
    mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
    const mkp_bound *linear = mkp_report_bound(report, MKP_LINEAR); /* 0.6 / 7 */
    assert_int_equal(compare(linear->at_least, number_of("0.0857142857142857")), 0);
    assert_int_equal(compare(linear->value, number_of("0.0857142857142858")), 0);
    mkp_report_free(report);
}

static void integral_means_that_the_packing_attains_the_master(void **state) {
    (void)state;
    uint64_t seed = 1;
    int fractional = 0;
    for (int round = 0; round < 300; round++) {
        struct puzzle puzzle = puzzle_draw(&seed, PUZZLE_UNCORRELATED, 10, 3);
        mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
        const mkp_bound *master = mkp_report_bound(report, MKP_COLUMN_GENERATION);
        double profit = mkp_number_to_double(mkp_report_summary(report)->lower_bound);
        EXPECT(&puzzle,
               master->integral == (profit >= mkp_number_to_double(master->value) * (1 - 1e-6)));
        fractional += !master->integral;
        mkp_report_free(report);
    }
    assert_in_range(fractional, 1, 299);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_entries_are_refused_and_leave_no_trace),
        cmocka_unit_test(options_outside_their_range_are_refused),
        cmocka_unit_test(odd_instances_are_answered),
        cmocka_unit_test(a_bound_that_no_decimal_holds_is_rounded_outward),
        cmocka_unit_test(integral_means_that_the_packing_attains_the_master)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
