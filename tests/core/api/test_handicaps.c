/* Each way of closing the gap finds the optimum by itself.
 *
 * On instances small enough for exhaustive search, the heuristics and the cover search leave the
 * tree nearly nothing to do, and a wrong cut would go unseen behind an optimal packing. So here
 * they are taken away in turn.
 */
#include "packing/anneal.h"
#include "packing/listing.h"
#include "packing/rounding.h"
#include "packing/split.h"
#include "reports.h"
#include "search/dive.h"
#include "search/refuted.h"

enum { NO_HEURISTICS = 1, NO_LISTS = 2 };

static unsigned handicaps;
static int refutations;

__typeof__(split_choice) __real_split_choice;
__typeof__(anneal_choice) __real_anneal_choice;
__typeof__(rounding_offer) __real_rounding_offer;
__typeof__(dive_from) __real_dive_from;
__typeof__(listing_build) __real_listing_build;
__typeof__(refuted_add) __real_refuted_add;

void __wrap_split_choice(struct budget *budget, struct scope *scope, const struct choice *choice,
                         uint64_t style) {
    if (!(handicaps & NO_HEURISTICS)) __real_split_choice(budget, scope, choice, style);
}

void __wrap_anneal_choice(struct budget *budget, const struct scope *start,
                          const struct choice *choice, struct scope *scope, int64_t work_limit) {
    if (!(handicaps & NO_HEURISTICS))
        __real_anneal_choice(budget, start, choice, scope, work_limit);
}

void __wrap_rounding_offer(struct run *run, const struct master *master, int tries) {
    if (!(handicaps & NO_HEURISTICS)) __real_rounding_offer(run, master, tries);
}

void __wrap_dive_from(struct run *run, const struct node *node, int64_t aim, int64_t work_limit) {
    if (!(handicaps & NO_HEURISTICS)) __real_dive_from(run, node, aim, work_limit);
}

bool __wrap_listing_build(const struct oracle *oracle, struct listing_limits limits,
                          struct listing *listing) {
    return !(handicaps & NO_LISTS) && __real_listing_build(oracle, limits, listing);
}

void __wrap_refuted_add(struct refuted *refuted, const int32_t *copies) {
    refutations++;
    __real_refuted_add(refuted, copies);
}

static void expect_optima(unsigned handicapped, int rounds) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_CERTIFICATE, 0), MKP_OK);
    uint64_t seed = handicaps = handicapped;
    for (int round = 0; round < rounds; round++) {
        int pieces = (int)draw(&seed, 8, 13), bins = (int)draw(&seed, 2, 5);
        struct puzzle puzzle =
            puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_GRIDLESS), pieces, bins);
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
    refutations = 0;
    for (int round = 0; round < 150; round++) {
        enum puzzle_kind kind = round % 3 ? PUZZLE_CORRELATED : PUZZLE_UNCORRELATED;
        struct puzzle puzzle =
            puzzle_draw(&seed, kind, (int)draw(&seed, 20, 30), (int)draw(&seed, 4, 7));
        handicaps = 0;
        mkp_report *unhindered = report_of(&puzzle, mkp_solve, NULL);
        for (handicaps = 1; handicaps <= (NO_HEURISTICS | NO_LISTS); handicaps++) {
            mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
            EXPECT(&puzzle, mkp_report_summary(report)->optimal);
            expect_compatible(&puzzle, report, unhindered);
            mkp_report_free(report);
        }
        mkp_report_free(unhindered);
    }
    assert_true(refutations > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(everything_together_needs_no_certificate),
                                       cmocka_unit_test(the_cover_search_needs_no_heuristics),
                                       cmocka_unit_test(the_tree_needs_no_lists),
                                       cmocka_unit_test(all_ways_agree_beyond_exhaustive_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
