/* A call that is stopped at any point, or asked for its progress, still reports only what is true.
 *
 * The library normally looks up from its work every so often. Here it looks at every stop point,
 * and its clock moves only then.
 */
#include "ruled_reports.h"
#include "support/budget.h"

#include <stdlib.h>
#include <time.h>

enum { EVERY_POINT_UP_TO = 250 };

static int64_t points_passed, stop_point;

bool __real_budget_poll(struct budget *budget);

bool __wrap_budget_poll(struct budget *budget) {
    points_passed++;
    bool stopped = __real_budget_poll(budget);
    budget->next_poll = 0;
    return stopped;
}

/* A stop point takes a millisecond. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *time) {
    (void)clock;
    *time = (struct timespec){points_passed / 1000, points_passed % 1000 * 1000000};
    return 0;
}

static bool reached_stop_point(void *context) {
    (void)context;
    return points_passed >= stop_point;
}

static mkp_options *timeless_options(void) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_TIME_LIMIT, 1e12), MKP_OK);
    return options;
}

static void expect_true_stop(const struct puzzle *puzzle, task *run, const mkp_report *whole,
                             mkp_stop_reason reason) {
    mkp_options *options = timeless_options();
    if (reason == MKP_STOP_CANCELLED)
        mkp_set_cancel(options, reached_stop_point, NULL);
    else
        assert_false(mkp_set_option(options, MKP_TIME_LIMIT, (double)(stop_point - 1) / 1000));
    points_passed = 0;
    mkp_report *report = report_of(puzzle, run, options);
    const mkp_summary *summary = mkp_report_summary(report);
    EXPECT(puzzle, summary->stop_reason == reason || summary->stop_reason == MKP_STOP_COMPLETED);
    if (summary->stop_reason == MKP_STOP_COMPLETED)
        EXPECT(puzzle, compare(summary->upper_bound, mkp_report_summary(whole)->upper_bound) == 0);
    expect_compatible(puzzle, report, whole);
    expect_verified(puzzle, report);
    mkp_report_free(report);
    mkp_options_free(options);
}

/* At every point of a short run; in a long one, at so many points, spread at random. */
static void expect_true_stops(uint64_t *seed, const struct puzzle *puzzle, task *run) {
    mkp_options *options = timeless_options();
    points_passed = 0;
    mkp_report *whole = report_of(puzzle, run, options);
    int64_t points = points_passed, stride = points / EVERY_POINT_UP_TO;
    for (stop_point = 1; stop_point <= points; stop_point += 1 + draw(seed, 0, 2 * stride))
        expect_true_stop(puzzle, run, whole,
                         stop_point % 2 ? MKP_STOP_CANCELLED : MKP_STOP_TIME_LIMIT);
    mkp_report_free(whole);
    mkp_options_free(options);
}

static void small_runs_can_stop_anywhere(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 8 * PUZZLE_KINDS; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        expect_true_stops(&seed, &puzzle, mkp_bounds);
        expect_true_stops(&seed, &puzzle, mkp_solve);
    }
}

static void longer_runs_can_stop_anywhere(void **state) {
    (void)state;
    const enum puzzle_kind kinds[] = {PUZZLE_UNCORRELATED, PUZZLE_CORRELATED, PUZZLE_HUGE};
    uint64_t seed = 2;
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        struct puzzle puzzle = puzzle_open(&seed, kinds[i], 18, 5);
        expect_true_stops(&seed, &puzzle, mkp_bounds);
        expect_true_stops(&seed, &puzzle, mkp_solve);
    }
}

/* These techniques are for larger instances, unless they are forced. */
static void forced_techniques_can_stop_anywhere(void **state) {
    (void)state;
    const char *const overrides[] = {
        "first_order_rows=1,rows_for_lanes=1,large_weight=1,stall_work=200000,solve_work=300000,"
        "sweeps_per_round=8,averaged_sweeps=4",
        "items_per_class=1,subproblem_sound_knapsacks=1,subproblem_copies=1000,bounds_work=1000000",
        WITHOUT_HEURISTICS BY_CUTS, WITHOUT_HEURISTICS BY_PAIRS "cut_work=1",
        WITHOUT_HEURISTICS BY_PAIRS FROM_INTERIOR};
    uint64_t seed = 4;
    for (int i = 0; i < COUNT_OF(overrides); i++) {
        struct puzzle puzzle = puzzle_open(&seed, PUZZLE_CORRELATED, 14, 4);
        assert_int_equal(setenv("MKP_TUNING", overrides[i], 1), 0);
        expect_true_stops(&seed, &puzzle, mkp_bounds);
        expect_true_stops(&seed, &puzzle, mkp_solve);
        assert_int_equal(unsetenv("MKP_TUNING"), 0);
    }
}

static void runs_with_rules_can_stop_anywhere(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int round = 0; round < 12; round++) {
        struct ruled_puzzle puzzle =
            round % 3 ? ruled_open(&seed) : ruled_draw(&seed, draw_rules(&seed) | WITH_PACK_ALL, 7);
        exact optimum = ruled_optimum(&puzzle);
        mkp_instance *instance = ruled_instance(&puzzle);
        mkp_options *options = timeless_options();
        mkp_set_cancel(options, reached_stop_point, NULL);
        bool stopped = true;
        for (stop_point = 1; stopped; stop_point += 1 + draw(&seed, 0, stop_point / 12)) {
            mkp_report *report = NULL;
            points_passed = 0;
            assert_false((round % 4 ? mkp_solve : mkp_bounds)(instance, options, &report));
            stopped = points_passed >= stop_point;
            ruled_expect_sound(&puzzle, report, optimum);
            mkp_report_free(report);
        }
        mkp_options_free(options);
        mkp_instance_free(instance);
    }
}

struct watcher {
    const struct puzzle *puzzle;
    const mkp_report *whole;
    mkp_summary latest;
    int reports;
};

static void watch(const mkp_report *report, void *context) {
    struct watcher *watcher = context;
    const mkp_summary *summary = mkp_report_summary(report), *latest = &watcher->latest;
    expect_sound(watcher->puzzle, report);
    expect_compatible(watcher->puzzle, report, watcher->whole);
    if (watcher->reports++ > 0) {
        EXPECT(watcher->puzzle, compare(summary->lower_bound, latest->lower_bound) >= 0);
        EXPECT(watcher->puzzle, compare(summary->upper_bound, latest->upper_bound) <= 0);
        EXPECT(watcher->puzzle, summary->seconds - latest->seconds > 0.049);
    }
    watcher->latest = *summary;
}

static void progress_is_true_and_changes_nothing(void **state) {
    (void)state;
    uint64_t seed = 3;
    int most_reports = 0;
    for (int round = 0; round < 10; round++) {
        struct puzzle puzzle = puzzle_open(&seed, PUZZLE_CORRELATED, 18, 5);
        task *run = round % 2 ? mkp_solve : mkp_bounds;
        mkp_options *options = timeless_options();
        mkp_report *whole = report_of(&puzzle, run, options);
        struct watcher watcher = {.puzzle = &puzzle, .whole = whole};
        mkp_set_progress(options, watch, &watcher);
        mkp_report *watched = report_of(&puzzle, run, options);
        expect_identical(&puzzle, whole, watched);
        EXPECT(&puzzle, watcher.reports > 0);
        if (watcher.reports > most_reports) most_reports = watcher.reports;
        mkp_report_free(watched);
        mkp_report_free(whole);
        mkp_options_free(options);
    }
    assert_true(most_reports > 1);
}

/* A stopped verifier says so, and never guesses. */
static void verifying_can_stop_anywhere(void **state) {
    (void)state;
    const mkp_number zeros[4] = {0};
    struct puzzle puzzle = puzzle_of("13 25 19 30", "13 25 19 31", "30 31");
    mkp_instance *instance = puzzle_instance(&puzzle);
    mkp_options *options = timeless_options();
    mkp_claim *claim = mkp_claim_new();
    mkp_set_cancel(options, reached_stop_point, NULL);
    for (int64_t value = 56; value <= 57; value++) {
        assert_false(mkp_claim_certificate(claim, zeros, 4, (mkp_number){value, 0}));
        mkp_certificate_status status = MKP_CERTIFICATE_UNDECIDED;
        for (stop_point = 1; status == MKP_CERTIFICATE_UNDECIDED; stop_point++) {
            mkp_verdict *verdict = NULL;
            points_passed = 0;
            assert_int_equal(mkp_verify(instance, claim, options, &verdict), MKP_OK);
            status = mkp_verdict_findings(verdict)->certificate;
            assert_true(status != MKP_CERTIFICATE_UNDECIDED || points_passed >= stop_point);
            mkp_verdict_free(verdict);
        }
        assert_int_equal(status, value == 57 ? MKP_CERTIFICATE_VERIFIED : MKP_CERTIFICATE_REFUTED);
    }
    mkp_claim_free(claim);
    mkp_options_free(options);
    mkp_instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_runs_can_stop_anywhere),
                                       cmocka_unit_test(longer_runs_can_stop_anywhere),
                                       cmocka_unit_test(forced_techniques_can_stop_anywhere),
                                       cmocka_unit_test(runs_with_rules_can_stop_anywhere),
                                       cmocka_unit_test(progress_is_true_and_changes_nothing),
                                       cmocka_unit_test(verifying_can_stop_anywhere)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
