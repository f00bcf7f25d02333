/* Statistics account for a run and change nothing in it; tuning changes it, and is checked. */
#include "master/pricing.h"
#include "reports.h"

#include <stdlib.h>

static void statistics_add_up_and_change_no_result(void **state) {
    (void)state;
    uint64_t seed = 1;
    mkp_options *silent = patient_options();
    assert_int_equal(mkp_set_option(silent, MKP_STATISTICS, 0), MKP_OK);
    for (int round = 0; round < 10; round++) {
        struct puzzle puzzle = puzzle_open(&seed, PUZZLE_CORRELATED, 24, 6);
        mkp_report *with = report_of(&puzzle, mkp_solve, NULL);
        mkp_report *without = report_of(&puzzle, mkp_solve, silent);
        expect_identical(&puzzle, with, without);
        assert_null(mkp_report_counter(without, 0));
        assert_null(mkp_report_technique(without, 0));

        double seconds = 0;
        int packers = 0, bounders = 0;
        const mkp_technique *technique = NULL;
        for (size_t at = 0; (technique = mkp_report_technique(with, at)); at++) {
            seconds += technique->seconds;
            packers += technique->found_lower_bound;
            bounders += technique->found_upper_bound;
        }
        EXPECT(&puzzle, packers == 1 && bounders == 1);
        EXPECT(&puzzle, seconds > 0 && seconds <= mkp_report_summary(with)->seconds + 1e-9);
        EXPECT(&puzzle, counter_of(with, "pricings") >= counter_of(with, "volume_steps") / 2);
        EXPECT(&puzzle,
               counter_of(with, "knapsacks_by_table") + counter_of(with, "knapsacks_by_core") > 0);
        mkp_report_free(with);
        mkp_report_free(without);
    }
    mkp_options_free(silent);
}

static int64_t volume_steps_with(const char *overrides) {
    uint64_t seed = 2;
    assert_int_equal(unsetenv("MKP_TUNING"), 0);
    struct puzzle puzzle = puzzle_open(&seed, PUZZLE_CORRELATED, 24, 8);
    assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
    mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
    int64_t steps = counter_of(report, "volume_steps");
    mkp_report_free(report);
    return steps;
}

static void tuning_takes_effect_for_one_call(void **state) {
    (void)state;
    int64_t usual = volume_steps_with("");
    assert_int_equal(volume_steps_with("use_volume=0"), 0);
    assert_in_range(volume_steps_with("first_box=0.02,volume_steps=6"), 1, usual - 1);
    assert_int_equal(volume_steps_with(""), usual);
}

static void wrong_tuning_is_refused(void **state) {
    (void)state;
    const char *const wrong[] = {
        "no_such=1",        "use_dives",  "use_dives=2",   "volume_steps=0",
        "volume_steps=1.5", "first_box=", "first_box=nan", "first_box=1x"};
    mkp_instance *instance = mkp_instance_new();
    for (int at = 0; at < COUNT_OF(wrong); at++) {
        mkp_report *report = NULL;
        assert_int_equal(setenv("MKP_TUNING", wrong[at], 1), 0);
        assert_int_equal(mkp_solve(instance, NULL, &report), MKP_ERROR_ARGUMENT);
    }
    mkp_instance_free(instance);
}

static void a_huge_bound_does_not_wrap(void **state) {
    (void)state;
    assert_true(fine_floor(USELESS_BOUND) == INT64_MAX);
    assert_true(fine_floor(INFEASIBLE_BOUND) == -1 && fine_floor(-1) == -1);
    assert_true(fine_floor(fine_of(8) - 1) == 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(statistics_add_up_and_change_no_result),
                                       cmocka_unit_test(tuning_takes_effect_for_one_call),
                                       cmocka_unit_test(wrong_tuning_is_refused),
                                       cmocka_unit_test(a_huge_bound_does_not_wrap)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
