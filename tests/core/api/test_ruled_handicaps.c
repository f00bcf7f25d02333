/* Each way of closing the gap under rules finds the optimum by itself. A wrong cut would otherwise
 * go unseen behind a packing that the heuristics found first. */
#include "ruled_reports.h"

#include <stdlib.h>

#define BY_SURROGATE WITHOUT_HEURISTICS "surrogate_lead=1e9,"
#define BY_MASTER WITHOUT_HEURISTICS "use_surrogate_lead=0,"
#define BY_LP BY_MASTER "use_volume=0,"

/* The work that the counter counts must have been done. */
static void expect_optima(const char *handicaps, uint64_t seed, const char *counter) {
    assert_int_equal(setenv("MKP_TUNING", handicaps, 1), 0);
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_CERTIFICATE, 0), MKP_OK);
    int64_t counted = 0;
    for (int round = 0; round < 400; round++) {
        unsigned traits = draw_rules(&seed);
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits | draw_number_kinds(&seed), 9);
        exact optimum = ruled_optimum(&puzzle);
        mkp_instance *instance = ruled_instance(&puzzle);
        mkp_report *report = NULL;
        EXPECT_RULED(&puzzle, mkp_solve(instance, options, &report) == MKP_OK);
        const mkp_summary *summary = mkp_report_summary(report);
        EXPECT_RULED(&puzzle,
                     optimum == IMPOSSIBLE
                         ? summary->outcome == MKP_INFEASIBLE
                         : summary->optimal && steps_below(summary->upper_bound, STEP) == optimum);
        counted += counter_of(report, counter);
        mkp_report_free(report);
        mkp_instance_free(instance);
    }
    mkp_options_free(options);
    assert_true(counted > 20);
}

static void the_surrogate_leads_to_the_optimum(void **state) {
    (void)state;
    expect_optima(BY_SURROGATE, 1, "leaves");
    expect_optima(BY_SURROGATE WITHOUT_LISTS, 2, "leaves");
    expect_optima(BY_SURROGATE BY_PAIRS "cut_work=1", 7, "pair_nodes");
}

static void the_master_leads_to_the_optimum(void **state) {
    (void)state;
    expect_optima(BY_MASTER WITHOUT_LISTS, 3, "reduced_profit_fixings");
    expect_optima(BY_LP WITHOUT_LISTS, 4, "reduced_profit_fixings");
}

static void the_listed_patterns_hold_the_optimum(void **state) {
    (void)state;
    expect_optima(BY_MASTER, 5, "cover_nodes");
    expect_optima(BY_MASTER BY_CUTS, 6, "cut_nodes");
    expect_optima(BY_MASTER BY_PAIRS "cut_work=1", 8, "pair_nodes");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_surrogate_leads_to_the_optimum),
                                       cmocka_unit_test(the_master_leads_to_the_optimum),
                                       cmocka_unit_test(the_listed_patterns_hold_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
