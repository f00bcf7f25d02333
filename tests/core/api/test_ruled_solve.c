/* mkp_solve and mkp_bounds on instances with rules, against exhaustive search. */
#include "ruled_reports.h"

static void expect_optimum(const struct ruled_puzzle *puzzle, exact optimum) {
    mkp_report *report = ruled_report(puzzle, mkp_solve, optimum);
    const mkp_summary *summary = mkp_report_summary(report);
    EXPECT_RULED(puzzle, summary->stop_reason == MKP_STOP_COMPLETED);
    if (optimum == IMPOSSIBLE)
        EXPECT_RULED(puzzle, summary->outcome == MKP_INFEASIBLE);
    else
        EXPECT_RULED(puzzle, summary->outcome == MKP_PACKED && summary->optimal);
    mkp_report_free(report);
}

/* True if they settle the puzzle. */
static bool expect_bounds(const struct ruled_puzzle *puzzle, exact optimum) {
    mkp_report *report = ruled_report(puzzle, mkp_bounds, optimum);
    const mkp_summary *summary = mkp_report_summary(report);
    const mkp_bound *bound = mkp_report_bound(report, MKP_COLUMN_GENERATION);
    EXPECT_RULED(puzzle, summary->stop_reason == MKP_STOP_COMPLETED);
    EXPECT_RULED(puzzle, summary->outcome == MKP_INFEASIBLE || (bound && bound->converged));
    bool settled = summary->optimal || summary->outcome == MKP_INFEASIBLE;
    mkp_report_free(report);
    return settled;
}

/* Returns the optimum. */
static exact expect_both(uint64_t *seed, unsigned rules) {
    unsigned traits = rules | draw_number_kinds(seed);
    struct ruled_puzzle puzzle = ruled_draw(seed, traits, (int)draw(seed, 0, 8));
    exact optimum = ruled_optimum(&puzzle);
    expect_bounds(&puzzle, optimum);
    expect_optimum(&puzzle, optimum);
    return optimum;
}

static void without_rules_the_new_figures_add_up(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) expect_both(&seed, 0);
}

static void each_rule_alone_matches_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int rule = 0; rule < RULE_KINDS; rule++)
        for (int round = 0; round < 150; round++) expect_both(&seed, 1U << rule);
}

static void mixed_rules_match_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 3;
    int infeasible = 0, negative = 0;
    for (int round = 0; round < 2500; round++) {
        exact optimum = expect_both(&seed, draw_rules(&seed));
        infeasible += optimum == IMPOSSIBLE;
        negative += optimum != IMPOSSIBLE && optimum < 0;
    }
    assert_true(infeasible > 100 && negative > 100);
}

/* Only those that the bounds leave open, so that the tree search has to decide them. */
static void instances_with_a_gap_match_exhaustive_search(void **state) {
    (void)state;
    uint64_t seed = 4;
    int searched = 0;
    for (int round = 0; round < 1500; round++) {
        unsigned traits = draw_rules(&seed);
        traits |= draw_number_kinds(&seed) & ~(unsigned)WITH_ODDITIES;
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits, 10);
        exact optimum = ruled_optimum(&puzzle);
        if (expect_bounds(&puzzle, optimum)) continue;
        expect_optimum(&puzzle, optimum);
        searched++;
    }
    assert_true(searched > 20);
}

/* These may stay open, but all that a report says of them must be true. */
static void numbers_that_fit_no_grid_get_sound_reports(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int round = 0; round < 400; round++) {
        unsigned traits = draw_rules(&seed) | WITH_LONG_NUMBERS;
        traits |= draw_number_kinds(&seed);
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits, 7);
        exact optimum = ruled_optimum(&puzzle);
        mkp_report_free(ruled_report(&puzzle, mkp_bounds, optimum));
        mkp_report_free(ruled_report(&puzzle, mkp_solve, optimum));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_rules_the_new_figures_add_up),
        cmocka_unit_test(each_rule_alone_matches_exhaustive_search),
        cmocka_unit_test(mixed_rules_match_exhaustive_search),
        cmocka_unit_test(instances_with_a_gap_match_exhaustive_search),
        cmocka_unit_test(numbers_that_fit_no_grid_get_sound_reports)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
