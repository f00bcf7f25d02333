/* Numbers that fit no grid cost neither the packing nor the proof. */
#include "api/reports.h"
#include "exact/exhaustive.h"
#include "instance/loads.h"

#include <math.h>

static void expect_optimum(const struct puzzle *puzzle, const char *optimum) {
    mkp_instance *instance = puzzle_instance(puzzle);
    mkp_options *options = patient_options();
    for (int certificate = 0; certificate <= 1; certificate++) {
        mkp_report *report = NULL;
        assert_false(mkp_set_option(options, MKP_CERTIFICATE, certificate));
        assert_false(mkp_solve(instance, options, &report));
        EXPECT(puzzle, mkp_report_summary(report)->rounded);
        EXPECT(puzzle, mkp_report_summary(report)->stop_reason == MKP_STOP_COMPLETED);
        EXPECT(puzzle, mkp_report_optimum(report) != NULL);
        if (optimum) assert_string_equal(mkp_report_optimum(report), optimum);
        if (certificate) expect_verified(puzzle, report);
        mkp_report_free(report);
    }
    mkp_options_free(options);
    mkp_instance_free(instance);
}

static void odd_numbers_get_their_optimum(void **state) {
    (void)state;
    const struct {
        const char *profits, *weights, *capacities, *optimum;
    } cases[] = {{"5 1", "1 1e-30", "1", "5"},
                 {"5 5 9", "1 1 1e-20", "2", "14"},
                 {"1 1 1", "0.6666666666666666 0.6666666666666666 0.6666666666666666", "2", "3"},
                 {"1 1 1", "33.333333333333336 33.333333333333336 33.333333333333336", "100", "2"},
                 {"1 3 2 4", "9e15 0.75 0.75 0.75", "1 1", "7"},
                 {"9e15 0.25 0.26", "1 1 1", "2", "9000000000000000.26"},
                 {"7 1e-25 2e-25", "1 1 1", "2", "7.0000000000000000000000002"},
                 /* The capacity is the sum of the first two weights in doubles, and a hair below
                    the real one. */
                 {"5 4 1", "0.8444218515250481 0.25891675029296335 0.1127472136860851",
                  "1.1033386018180114", "6"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct puzzle puzzle = puzzle_of(cases[i].profits, cases[i].weights, cases[i].capacities);
        expect_optimum(&puzzle, cases[i].optimum);
    }
}

static void an_optimum_too_long_for_the_summary_lies_between_its_bounds(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("7 1e-25", "1 1", "2");
    mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
    const mkp_summary *summary = mkp_report_summary(report);
    assert_false(summary->optimal);
    assert_int_equal(compare(summary->lower_bound, number_of("7")), 0);
    assert_int_equal(compare(summary->upper_bound, number_of("7.000000000000000001")), 0);
    mkp_report_free(report);
}

static void the_bounds_alone_make_room_for_a_speck(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("5 5 9", "1 1 1e-20", "2");
    mkp_report *report = report_of(&puzzle, mkp_bounds, NULL);
    assert_int_equal(compare(mkp_report_summary(report)->lower_bound, number_of("14")), 0);
    assert_null(mkp_report_optimum(report));
    mkp_report_free(report);
}

static void add_item(struct puzzle *puzzle, const char *profit, const char *weight) {
    puzzle->items[puzzle->item_count++] =
        (struct puzzle_item){number_of(profit), number_of(weight), 1};
}

/* Too large for the exhaustive search. With whole sizes, a speck does as a weight of a half. */
static void a_speck_among_many_items_counts_as_any_small_weight(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 6; round++) {
        struct puzzle puzzle = puzzle_draw(&seed, PUZZLE_UNCORRELATED, 200, 3);
        add_item(&puzzle, "700", "0.5");
        mkp_report *plain = report_of(&puzzle, mkp_solve, NULL);
        assert_non_null(mkp_report_optimum(plain));
        puzzle.items[puzzle.item_count - 1].weight = number_of("5.551115123125783e-17");
        expect_optimum(&puzzle, mkp_report_optimum(plain));
        mkp_report_free(plain);
    }
}

static void many_profits_of_17_digits_are_proven(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 6; round++) {
        struct puzzle puzzle = puzzle_draw(&seed, PUZZLE_UNCORRELATED, 200, 3);
        for (int i = 0; i < puzzle.item_count; i++)
            puzzle.items[i].profit = (mkp_number){draw(&seed, 1, 99999999999999999), -16};
        expect_optimum(&puzzle, NULL);
    }
}

/* From the empty packing and no useful bound, so that it does all the work. */
static void the_exhaustive_search_finds_the_optimum_alone(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 2000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        mkp_instance *instance = puzzle_instance(&puzzle);
        int32_t places[MOST_ITEMS] = {0};
        struct standing standing = {.place_of_copy = places, .upper_bound = {MAX_TOTAL, 0}};
        struct budget budget;
        budget_start(&budget, INFINITY, SIZE_MAX);
        exhaustive_search(&budget, instance, &standing);
        EXPECT(&puzzle, standing.proven);

        struct loads loads;
        EXPECT(&puzzle, loads_build(instance, places, &loads) == MKP_OK);
        EXPECT(&puzzle, decimal_sums_compare(&loads.profit, &standing.profit) == 0);
        exact profit = 0;
        for (int item = 0, copy = 0; item < puzzle.item_count; item++)
            for (int left = puzzle.items[item].copies; left > 0; left--)
                if (places[copy++])
                    profit += steps_below(puzzle.items[item].profit, profit_exponent(&puzzle));
        EXPECT(&puzzle, profit == oracle_optimum(&puzzle));
        loads_free(&loads);
        mkp_instance_free(instance);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(odd_numbers_get_their_optimum),
        cmocka_unit_test(an_optimum_too_long_for_the_summary_lies_between_its_bounds),
        cmocka_unit_test(the_bounds_alone_make_room_for_a_speck),
        cmocka_unit_test(a_speck_among_many_items_counts_as_any_small_weight),
        cmocka_unit_test(many_profits_of_17_digits_are_proven),
        cmocka_unit_test(the_exhaustive_search_finds_the_optimum_alone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
