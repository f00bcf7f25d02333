/* mkp_solve finds the optimum, and proves it. */
#include "reports.h"

static void expect_optimum(const struct puzzle *puzzle) {
    mkp_report *report = report_of(puzzle, mkp_solve, NULL);
    const mkp_summary *summary = mkp_report_summary(report);
    exact optimum = oracle_optimum(puzzle);
    EXPECT(puzzle, summary->stop_reason == MKP_STOP_COMPLETED);
    EXPECT(puzzle, steps_below(summary->upper_bound, profit_exponent(puzzle)) >= optimum);
    if (summary->rounded)
        EXPECT(puzzle, mkp_number_to_double(summary->upper_bound) <
                           mkp_number_to_double(summary->lower_bound) + 1e-10);
    else
        EXPECT(puzzle, summary->optimal);
    expect_verified(puzzle, report);
    mkp_report_free(report);
}

static void small_instances_match_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 6000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        expect_optimum(&puzzle);
    }
}

/* Only those that the bounds leave open, so that the tree search has to decide them. */
static void instances_with_a_gap_match_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0, searched = 0; searched < 400; round++) {
        assert_true(round < 100000);
        int pieces = (int)draw(&seed, 12, 15), bins = (int)draw(&seed, 3, 6);
        struct puzzle puzzle =
            puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_GRIDLESS), pieces, bins);
        mkp_report *bounds = report_of(&puzzle, mkp_bounds, NULL);
        if (!mkp_report_summary(bounds)->optimal) {
            expect_optimum(&puzzle);
            searched++;
        }
        mkp_report_free(bounds);
    }
}

static mkp_number proven_optimum(const struct puzzle *puzzle) {
    mkp_report *report = report_of(puzzle, mkp_solve, NULL);
    mkp_summary summary = *mkp_report_summary(report);
    EXPECT(puzzle, summary.optimal);
    mkp_report_free(report);
    return summary.lower_bound;
}

static struct puzzle medium_puzzle(uint64_t *seed, int round) {
    int pieces = (int)draw(seed, 16, 26), bins = (int)draw(seed, 2, 9);
    return puzzle_draw(seed, (enum puzzle_kind)(round % PUZZLE_HUGE), pieces, bins);
}

static void shuffle(uint64_t *seed, struct puzzle *puzzle) {
    struct puzzle given = *puzzle;
    for (int i = 0; i < given.item_count; i++) {
        int64_t place = draw(seed, 0, i);
        puzzle->items[i] = puzzle->items[place];
        puzzle->items[place] = given.items[i];
    }
    for (int i = 0; i < given.knapsack_count; i++) {
        int64_t place = draw(seed, 0, i);
        puzzle->knapsacks[i] = puzzle->knapsacks[place];
        puzzle->knapsacks[place] = given.knapsacks[i];
    }
}

static mkp_number times(mkp_number number, mkp_number factor) {
    return (mkp_number){number.digits * factor.digits, number.exponent + factor.exponent};
}

static void the_optimum_is_unchanged_by_reordering_and_scaling(void **state) {
    (void)state;
    const mkp_number factors[] = {{1, 0}, {7, 0}, {1, -3}, {125, -2}, {1000003, 0}, {3, -30}};
    uint64_t seed = 3;
    for (int round = 0; round < 160; round++) {
        struct puzzle puzzle = medium_puzzle(&seed, round);
        mkp_number optimum = proven_optimum(&puzzle);
        mkp_number money = factors[draw(&seed, 0, 5)], mass = factors[draw(&seed, 0, 5)];
        shuffle(&seed, &puzzle);
        for (int i = 0; i < puzzle.item_count; i++) {
            puzzle.items[i].profit = times(puzzle.items[i].profit, money);
            puzzle.items[i].weight = times(puzzle.items[i].weight, mass);
        }
        for (int i = 0; i < puzzle.knapsack_count; i++)
            puzzle.knapsacks[i].capacity = times(puzzle.knapsacks[i].capacity, mass);
        EXPECT(&puzzle, compare(proven_optimum(&puzzle), times(optimum, money)) == 0);
    }
}

static void a_run_is_repeatable_and_agrees_with_the_bounds(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < 80; round++) {
        struct puzzle puzzle = medium_puzzle(&seed, round);
        mkp_report *first = report_of(&puzzle, mkp_solve, NULL);
        mkp_report *bounds = report_of(&puzzle, mkp_bounds, NULL);
        mkp_report *second = report_of(&puzzle, mkp_solve, NULL);
        expect_identical(&puzzle, first, second);
        expect_compatible(&puzzle, first, bounds);
        mkp_report_free(first);
        mkp_report_free(bounds);
        mkp_report_free(second);
    }
}

static void the_gap_limit_ends_the_search(void **state) {
    (void)state;
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_GAP_LIMIT, 0.03), MKP_OK);
    uint64_t seed = 5;
    int stopped_early = 0;
    for (int round = 0; round < 1000; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        mkp_report *report = report_of(&puzzle, mkp_solve, options);
        const mkp_summary *summary = mkp_report_summary(report);
        EXPECT(&puzzle, steps_below(summary->upper_bound, profit_exponent(&puzzle)) >=
                            oracle_optimum(&puzzle));
        if (!summary->rounded) {
            EXPECT(&puzzle, summary->gap <= 0.03 + 1e-15);
            EXPECT(&puzzle, summary->stop_reason ==
                                (summary->optimal ? MKP_STOP_COMPLETED : MKP_STOP_GAP_LIMIT));
        }
        stopped_early += summary->stop_reason == MKP_STOP_GAP_LIMIT;
        mkp_report_free(report);
    }
    assert_true(stopped_early > 0);
    mkp_options_free(options);
}

/* Of kinds that have tripped other solvers; the numbers are from public bug reports, some adapted.
 */
static void everyday_instances_are_proven(void **state) {
    (void)state;
    const char *parcels = "48 30 19 36 36 27 42 42 36 24 30 33 33 33 33 33 45 45 67 27 80 44 38 77";
    const struct {
        const char *profits, *weights, *capacities;
        int copies_of_first;
        int64_t optimum;
    } cases[] = {
        {"1 2 3", "1 1 3", "2", 1, 3},
        {"1 1", "1 1", "2 2", 1, 2},
        {"78 35 89 36 94 75 74 79 80 16", "18 9 23 20 59 61 70 75 76 30", "90 100", 1, 407},
        {"13 25 19", "13 25 19", "30 30", 1, 44},
        {parcels, parcels, "100", 24, 958},
        {parcels, parcels, "100", 9, 857},
        {"10 30 25 50 35 30 15 40 30 35 45 10 20 30 25",
         "48 30 42 36 36 48 42 42 36 24 30 30 42 36 36", "100", 5, 395},
        {"1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1",
         "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30",
         "100", 1, 14},
        {"1 2 4", "1 2 4", "10.5", 1, 7},
        {"7 7 7", "7 7 7", "5", 1, 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        struct puzzle puzzle = puzzle_of(cases[i].profits, cases[i].weights, cases[i].capacities);
        puzzle.knapsacks[0].copies = cases[i].copies_of_first;
        EXPECT(&puzzle, compare(proven_optimum(&puzzle), (mkp_number){cases[i].optimum, 0}) == 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_instances_match_exhaustive_search),
        cmocka_unit_test(instances_with_a_gap_match_exhaustive_search),
        cmocka_unit_test(the_optimum_is_unchanged_by_reordering_and_scaling),
        cmocka_unit_test(a_run_is_repeatable_and_agrees_with_the_bounds),
        cmocka_unit_test(the_gap_limit_ends_the_search),
        cmocka_unit_test(everyday_instances_are_proven)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
