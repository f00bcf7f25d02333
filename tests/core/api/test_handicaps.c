/* Each way of closing the gap finds the optimum by itself.
 *
 * On instances small enough for exhaustive search, the heuristics and the cover search leave the
 * tree nearly nothing to do, and a wrong cut would go unseen behind an optimal packing. So here
 * they are taken away in turn.
 */
#include "reports.h"

#include <stdio.h>
#include <stdlib.h>

enum { NO_HEURISTICS = 1, NO_LISTS = 2 };

static void handicap(unsigned handicaps) {
    char overrides[200];
    (void)snprintf(overrides, sizeof overrides, "%s%s",
                   handicaps & NO_HEURISTICS ? WITHOUT_HEURISTICS : "",
                   handicaps & NO_LISTS ? WITHOUT_LISTS : "");
    assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
}

static void expect_optima(unsigned handicapped, int rounds) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_CERTIFICATE, 0), MKP_OK);
    uint64_t seed = handicapped;
    handicap(handicapped);
    for (int round = 0; round < rounds; round++) {
        int copies = (int)draw(&seed, 8, 13), knapsacks = (int)draw(&seed, 2, 5);
        struct puzzle puzzle =
            puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_GRIDLESS), copies, knapsacks);
        mkp_report *report = report_of(&puzzle, mkp_solve, options);
        const mkp_summary *summary = mkp_report_summary(report);
        EXPECT(&puzzle, steps_below(summary->upper_bound, profit_exponent(&puzzle)) >=
                            oracle_optimum(&puzzle));
        EXPECT(&puzzle, summary->optimal || summary->rounded);
        mkp_report_free(report);
    }
    mkp_options_free(options);
}

static void everything_together_needs_no_certificate(void **state) {
    (void)state;
    expect_optima(0, 1000);
}

static void the_cover_search_needs_no_heuristics(void **state) {
    (void)state;
    expect_optima(NO_HEURISTICS, 2000);
}

static void the_tree_needs_no_lists(void **state) {
    (void)state;
    expect_optima(NO_LISTS, 1000);
    expect_optima(NO_LISTS | NO_HEURISTICS, 1000);
}

/* These are large enough for a selection that fits as a mix of patterns, but not whole. */
static void all_ways_agree_beyond_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 4;
    int64_t nogoods = 0;
    for (int round = 0; round < 150; round++) {
        enum puzzle_kind kind = round % 3 ? PUZZLE_CORRELATED : PUZZLE_UNCORRELATED;
        struct puzzle puzzle =
            puzzle_draw(&seed, kind, (int)draw(&seed, 20, 30), (int)draw(&seed, 4, 7));
        handicap(0);
        mkp_report *unhindered = report_of(&puzzle, mkp_solve, NULL);
        for (unsigned handicaps = 1; handicaps <= (NO_HEURISTICS | NO_LISTS); handicaps++) {
            handicap(handicaps);
            mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
            EXPECT(&puzzle, mkp_report_summary(report)->optimal);
            nogoods += counter_of(report, "nogoods");
            expect_compatible(&puzzle, report, unhindered);
            mkp_report_free(report);
        }
        mkp_report_free(unhindered);
    }
    assert_true(nogoods > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(everything_together_needs_no_certificate),
                                       cmocka_unit_test(the_cover_search_needs_no_heuristics),
                                       cmocka_unit_test(the_tree_needs_no_lists),
                                       cmocka_unit_test(all_ways_agree_beyond_exhaustive_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
