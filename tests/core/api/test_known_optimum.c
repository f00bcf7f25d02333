/* On instances beyond exhaustive search, no step loses an optimum that is known; and a planted
 * fault is caught in the very step that has it. */
#include "reports.h"
#include "search/branching.h"
#include "search/exact_cover.h"
#include "search/nogoods.h"
#include "search/pair_search.h"
#include "search/reductions.h"
#include "search/selection_lp.h"
#include "search/surrogate_fixing.h"
#include "support/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CAUGHT = 40, MISBLAMED = 41 };

static const char *planted = ""; /* the step that is made to go wrong */

static bool is_planted(const char *step) { return strcmp(planted, step) == 0; }

__typeof__(surrogate_fix) __real_surrogate_fix;
__typeof__(presolve_residual) __real_presolve_residual;
__typeof__(reduce_by_reduced_profits) __real_reduce_by_reduced_profits;
__typeof__(nogoods_rule_out) __real_nogoods_rule_out;
__typeof__(branch_on_knapsacks) __real_branch_on_knapsacks;
__typeof__(exact_cover_search) __real_exact_cover_search;
__typeof__(capacity_cuts_add) __real_capacity_cuts_add;
__typeof__(selection_lp_solve) __real_selection_lp_solve;
__typeof__(pair_search) __real_pair_search;

bool __wrap_capacity_cuts_add(struct capacity_cuts *cuts, const struct master *master) {
    if (!__real_capacity_cuts_add(cuts, master)) return false;
    int64_t *limit = &capacity_cut(cuts, cuts->count - 1)[cuts->residual->problem->item_count];
    if (is_planted("a capacity cut")) *limit -= *limit / 20;
    return true;
}

bool __wrap_selection_lp_solve(struct selection_lp *lp, int64_t target) {
    return __real_selection_lp_solve(lp, target + is_planted("the selections' LP"));
}

bool __wrap_pair_search(struct run *run, const struct enumeration *enumeration,
                        int64_t work_limit) {
    return (is_planted("exact cover") && !tuning.use_exact_cover) ||
           __real_pair_search(run, enumeration, work_limit);
}

bool __wrap_surrogate_fix(struct budget *budget, struct residual *residual, int64_t target) {
    return __real_surrogate_fix(budget, residual, target + is_planted("surrogate fixing"));
}

void __wrap_reduce_by_reduced_profits(const struct master *master, struct residual *residual,
                                      int64_t target) {
    __real_reduce_by_reduced_profits(
        master, residual, is_planted("reduced profit fixing") ? fine_floor(master->bound) : target);
}

bool __wrap_presolve_residual(struct budget *budget, const struct residual *sent,
                              struct residual *reduced) {
    bool done = __real_presolve_residual(budget, sent, reduced);
    if (!done || !is_planted("room reduction") || reduced->group_count == 0) return done;
    reduced->room[residual_group_knapsack(reduced, 0)]--;
    residual_regroup(reduced);
    return true;
}

/* Takes whatever it is asked about for refuted. */
bool __wrap_nogoods_rule_out(const struct nogoods *nogoods, const int32_t *copies) {
    struct residual whole;
    if (is_planted("a new no-good") &&
        residual_open(nogoods->run->budget, nogoods->run->problem, &whole))
        nogoods_add((struct nogoods *)nogoods, &whole, copies);
    return __real_nogoods_rule_out(nogoods, copies);
}

void __wrap_branch_on_knapsacks(const struct node *parent, struct branching *branching) {
    __real_branch_on_knapsacks(parent, branching);
    if (is_planted("branching")) branching->children = min32(branching->children, 1);
}

bool __wrap_exact_cover_search(struct run *run, const struct enumeration *enumeration,
                               int64_t work_limit) {
    struct enumeration shorter = *enumeration;
    if (is_planted("exact cover")) shorter.pattern_count /= 2;
    return __real_exact_cover_search(run, &shorter, work_limit);
}

void __wrap_invariant_broken(const char *what, const char *where) {
    if (!is_planted(where)) fprintf(stderr, "%s: expected that %s\n", where, what);
    _Exit(is_planted(where) ? CAUGHT : MISBLAMED);
}

/* In the form of debug.h. */
static void describe(const struct puzzle *puzzle, const mkp_report *report, char *text) {
    const mkp_load *load = NULL;
    for (int item = 0; item < puzzle->item_count; item++) {
        int left = puzzle->items[item].copies;
        for (size_t place = 0; (load = mkp_report_load(report, place)); place++)
            for (size_t at = 0; at < load->item_count; at++)
                if (load->items[at] == (uint32_t)item && left-- > 0)
                    text += sprintf(text, "%zu ", place);
        while (left-- > 0) text += sprintf(text, "-1 ");
    }
}

/* Solves each instance, and then again with its optimum known and the fault planted. Heuristics are
 * off, or they would find an optimum before any step could lose one. */
static void solve_twice(const char *fault, const char *overrides, int rounds) {
    static const enum puzzle_kind kinds[] = {PUZZLE_CORRELATED, PUZZLE_UNCORRELATED,
                                             PUZZLE_CORRELATED, PUZZLE_COPIES,
                                             PUZZLE_HUGE,       PUZZLE_SIMILAR};
    uint64_t seed = 7;
    for (int round = 0; round < rounds; round++) {
        struct puzzle puzzle = puzzle_draw(&seed, kinds[round % COUNT_OF(kinds)],
                                           (int)draw(&seed, 18, 26), (int)draw(&seed, 4, 7));
        mkp_options *options = patient_options();
        planted = "";
        assert_int_equal(unsetenv("MKP_TUNING"), 0);
        mkp_report *first = report_of(&puzzle, mkp_solve, options);
        EXPECT(&puzzle, mkp_report_summary(first)->optimal);
        char known[4 * MOST_ITEMS];
        describe(&puzzle, first, known);
        options->known_optimum = known;
        planted = fault;
        assert_int_equal(setenv("MKP_TUNING", overrides, 1), 0);
        mkp_report *second = report_of(&puzzle, mkp_solve, options);
        expect_compatible(&puzzle, first, second);
        mkp_report_free(first);
        mkp_report_free(second);
        mkp_options_free(options);
    }
}

static void no_step_loses_a_known_optimum(void **state) {
    (void)state;
    solve_twice("", WITHOUT_HEURISTICS, 60);
    solve_twice("", WITHOUT_HEURISTICS BY_CUTS "items_per_class=1", 48);
    solve_twice("", WITHOUT_HEURISTICS BY_PAIRS "cut_work=1", 24);
    solve_twice("", WITHOUT_HEURISTICS BY_PAIRS "cut_work=1,pair_doubt=0.5", 24);
    solve_twice("", WITHOUT_HEURISTICS WITHOUT_LISTS, 36);
    solve_twice("", WITHOUT_HEURISTICS BY_PAIRS FROM_INTERIOR "items_per_class=1", 36);
    solve_twice("", WITHOUT_HEURISTICS WITHOUT_LISTS "use_benders=0", 24);
}

static void expect_caught(const char *fault, const char *overrides) {
    pid_t child = fork();
    if (child == 0) {
        solve_twice(fault, overrides, 300);
        _Exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    if (!WIFEXITED(status) || WEXITSTATUS(status) != CAUGHT) fail_msg("%s was not caught", fault);
}

static void a_planted_fault_is_caught_where_it_is(void **state) {
    (void)state;
    expect_caught("room reduction", WITHOUT_HEURISTICS);
    expect_caught("surrogate fixing", WITHOUT_HEURISTICS);
    expect_caught("exact cover", WITHOUT_HEURISTICS);
    expect_caught("exact cover", WITHOUT_HEURISTICS BY_PAIRS);
    expect_caught("a capacity cut", WITHOUT_HEURISTICS WITHOUT_LISTS);
    expect_caught("the selections' LP", WITHOUT_HEURISTICS WITHOUT_LISTS);
    expect_caught("reduced profit fixing", WITHOUT_HEURISTICS WITHOUT_LISTS);
    expect_caught("branching", WITHOUT_HEURISTICS WITHOUT_LISTS);
    expect_caught("a new no-good", WITHOUT_HEURISTICS WITHOUT_LISTS);
}

static void what_is_no_packing_is_refused(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("3 4", "2 2", "3");
    mkp_instance *instance = puzzle_instance(&puzzle);
    mkp_options *options = patient_options();
    const char *const wrong[] = {"0 0", "0", "1 -1", "x"};
    for (int at = 0; at < COUNT_OF(wrong); at++) {
        mkp_report *report = NULL;
        options->known_optimum = wrong[at];
        assert_int_equal(mkp_solve(instance, options, &report), MKP_ERROR_ARGUMENT);
    }
    mkp_options_free(options);
    mkp_instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_step_loses_a_known_optimum),
                                       cmocka_unit_test(a_planted_fault_is_caught_where_it_is),
                                       cmocka_unit_test(what_is_no_packing_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
