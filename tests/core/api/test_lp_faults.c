/* Whatever lp_solve returns, reports stay true; and they converge unless it always fails. */
#include "ruled_reports.h"

#include <lpsolve/lp_lib.h>
#include <math.h>

enum fault { FALSE_STATUS, FALSE_OPTIMUM, WILD_PRICES, WILD_LEVELS, NOT_A_NUMBER, FAULTS };

static struct {
    enum fault fault;
    int every; /* one solve in so many goes wrong */
    int64_t solves, struck;
    uint64_t seed;
} plan;

int __real_solve(lprec *model);

static void scramble(REAL *values, int count) {
    for (int at = 0; at < count; at++)
        values[at] = ldexp((double)draw(&plan.seed, -1000, 1000), (int)draw(&plan.seed, -12, 2));
    if (count > 0 && draw(&plan.seed, 0, 3) == 0) values[draw(&plan.seed, 0, count - 1)] = 1e300;
}

int __wrap_solve(lprec *model) {
    static const int statuses[] = {INFEASIBLE, UNBOUNDED, NUMFAILURE,
                                   SUBOPTIMAL, NOMEMORY,  USERABORT};
    bool strike = plan.every > 0 && ++plan.solves % plan.every == 0;
    plan.struck += strike;
    if (strike && plan.fault == FALSE_OPTIMUM) /* solves another LP, and calls that optimal */
        for (int column = 1; column <= get_Ncolumns(model); column += 2) set_obj(model, column, 0);
    int status = __real_solve(model);
    REAL *prices = NULL, *levels = NULL;
    if (!strike || status != OPTIMAL || !get_ptr_dual_solution(model, &prices) ||
        !get_ptr_variables(model, &levels))
        return status;
    if (plan.fault == WILD_PRICES) scramble(prices + 1, get_Nrows(model));
    if (plan.fault == WILD_LEVELS) scramble(levels, get_Ncolumns(model));
    if (plan.fault == NOT_A_NUMBER) prices[1] = levels[0] = NAN;
    return plan.fault == FALSE_STATUS ? statuses[plan.struck % COUNT_OF(statuses)] : status;
}

static void expect_true_bounds(const struct puzzle *puzzle, bool converged) {
    mkp_report *report = report_of(puzzle, mkp_bounds, NULL);
    for (mkp_method method = MKP_COLUMN_GENERATION; method <= MKP_COMBINED; method++) {
        const mkp_bound *bound = mkp_report_bound(report, method);
        struct interval truth = oracle_bound(puzzle, method);
        EXPECT(puzzle, steps_above(bound->value, truth.exponent) >= truth.low);
        EXPECT(puzzle, steps_below(bound->at_least, truth.exponent) <= truth.high);
        EXPECT(puzzle, bound->converged || !converged);
        EXPECT(puzzle, bound->converged ||
                           mkp_report_summary(report)->stop_reason == MKP_STOP_SOLVER_FAILURE);
    }
    expect_verified(puzzle, report);
    mkp_report_free(report);
}

static void expect_optimum(const struct puzzle *puzzle) {
    mkp_report *report = report_of(puzzle, mkp_solve, NULL);
    const mkp_summary *summary = mkp_report_summary(report);
    EXPECT(puzzle, summary->optimal);
    EXPECT(puzzle,
           steps_below(summary->upper_bound, profit_exponent(puzzle)) == oracle_optimum(puzzle));
    mkp_report_free(report);
}

static void expect_truth_under_rules(uint64_t *seed) {
    struct ruled_puzzle puzzle = ruled_draw(seed, draw_rules(seed) | WITH_LIMITS, 8);
    exact optimum = ruled_optimum(&puzzle);
    mkp_report_free(ruled_report(&puzzle, mkp_bounds, optimum));
    mkp_report *report = ruled_report(&puzzle, mkp_solve, optimum);
    EXPECT_RULED(&puzzle, mkp_report_summary(report)->optimal || optimum == IMPOSSIBLE);
    mkp_report_free(report);
}

static void try_each_fault(int every) {
    uint64_t seed = (uint64_t)every;
    for (enum fault fault = 0; fault < FAULTS; fault++) {
        plan.fault = fault;
        plan.every = every;
        plan.struck = 0;
        for (int round = 0; round < 40; round++) {
            struct puzzle puzzle = puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_DEGENERATE),
                                               10, 2 + round % 3);
            expect_true_bounds(&puzzle, every > 1);
            expect_optimum(&puzzle);
        }
        for (int round = 0; round < 12; round++) expect_truth_under_rules(&seed);
        assert_true(plan.struck > 0);
    }
}

static void an_occasional_fault_is_recovered_from(void **state) {
    (void)state;
    try_each_fault(3);
}

static void constant_faults_leave_the_report_true(void **state) {
    (void)state;
    try_each_fault(1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_occasional_fault_is_recovered_from),
                                       cmocka_unit_test(constant_faults_leave_the_report_true)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
