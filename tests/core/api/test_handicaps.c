/* Each way of closing the gap finds the optimum by itself.
 *
 * On instances small enough for exhaustive search, the heuristics and the cover search leave the
 * tree nearly nothing to do, and a wrong cut would go unseen behind an optimal packing. So here
 * they are taken away in turn.
 */
#include "reports.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    NO_HEURISTICS = 1,
    NO_LISTS = 2,
    NO_BENDERS = 4,
    ONLY_PAIRS = 8,
    PAIRS_AT_ONCE = 16,
    SHORT_LISTS = 32
};

static void handicap(unsigned handicaps) {
    char overrides[200];
    (void)snprintf(
        overrides, sizeof overrides, "%s%s%s%s%s%s",
        handicaps & NO_HEURISTICS ? WITHOUT_HEURISTICS : "",
        handicaps & NO_LISTS ? WITHOUT_LISTS : "", handicaps & NO_BENDERS ? "use_benders=0," : "",
        handicaps & ONLY_PAIRS ? BY_PAIRS : "", handicaps & PAIRS_AT_ONCE ? "cut_work=1," : "",
        handicaps & SHORT_LISTS ? FROM_INTERIOR : "");
    assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
}

/* Returns how many nodes branching on pairs took. */
static int64_t expect_optima(unsigned handicapped, int rounds) {
    int64_t pair_nodes = 0;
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
        pair_nodes += counter_of(report, "pair_nodes");
        mkp_report_free(report);
    }
    mkp_options_free(options);
    return pair_nodes;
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
    expect_optima(NO_LISTS | NO_HEURISTICS | NO_BENDERS, 300);
}

static void branching_on_pairs_needs_no_other_search(void **state) {
    (void)state;
    assert_true(expect_optima(NO_HEURISTICS | ONLY_PAIRS, 600) > 100);
    assert_true(expect_optima(NO_HEURISTICS | ONLY_PAIRS | PAIRS_AT_ONCE, 600) > 100);
}

/* These are large enough for a selection that fits as a mix of patterns, but not whole. */
static void all_ways_agree_beyond_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 4;
    int64_t nogoods = 0, interior_rounds = 0;
    for (int round = 0; round < 150; round++) {
        enum puzzle_kind kind = round % 3 ? PUZZLE_CORRELATED : PUZZLE_UNCORRELATED;
        struct puzzle puzzle =
            puzzle_draw(&seed, kind, (int)draw(&seed, 20, 30), (int)draw(&seed, 4, 7));
        handicap(0);
        mkp_report *unhindered = report_of(&puzzle, mkp_solve, NULL);
        static const unsigned ways[] = {NO_HEURISTICS | NO_BENDERS,
                                        NO_HEURISTICS | ONLY_PAIRS | SHORT_LISTS, NO_LISTS,
                                        NO_HEURISTICS | NO_LISTS};
        for (int way = 0; way < COUNT_OF(ways); way++) {
            handicap(ways[way]);
            mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
            EXPECT(&puzzle, mkp_report_summary(report)->optimal);
            nogoods += counter_of(report, "nogoods");
            interior_rounds += counter_of(report, "interior_rounds");
            expect_compatible(&puzzle, report, unhindered);
            mkp_report_free(report);
        }
        mkp_report_free(unhindered);
    }
    assert_true(nogoods > 0 && interior_rounds > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(everything_together_needs_no_certificate),
                                       cmocka_unit_test(the_cover_search_needs_no_heuristics),
                                       cmocka_unit_test(the_tree_needs_no_lists),
                                       cmocka_unit_test(branching_on_pairs_needs_no_other_search),
                                       cmocka_unit_test(all_ways_agree_beyond_exhaustive_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
