/* Whichever allocation fails, a call gives an error or a true report, and leaks nothing.
 *
 * lp_solve does not survive every refusal, so a model is refused whole or not at all.
 */
#include "ruled_reports.h"

#include <stdlib.h>

enum { EVERY_ALLOCATION_UP_TO = 400 };

static struct {
    bool armed, lasting; /* whether refusals may happen, and go on after the first */
    int64_t asked, refused_at, live;
    int models;
} heap;

static bool refuse(void) {
    if (!heap.armed || heap.models > 0) return false;
    heap.asked++;
    return heap.lasting ? heap.asked >= heap.refused_at : heap.asked == heap.refused_at;
}

static void *count_block(bool fresh, void *block) {
    heap.live += fresh && block;
    return block;
}

void *__real_realloc(void *block, size_t size);
void *__real_calloc(size_t count, size_t size);
void __real_free(void *block);
void *__real_make_lp(int rows, int columns);
void __real_delete_lp(void *model);

void *__wrap_realloc(void *block, size_t size) {
    bool fresh = !block;
    heap.live -= !fresh && size == 0; /* which frees the block */
    return refuse() ? NULL : count_block(fresh, __real_realloc(block, size));
}

void *__wrap_malloc(size_t size) { return __wrap_realloc(NULL, size); }

void *__wrap_reallocarray(void *block, size_t count, size_t size) {
    return __wrap_realloc(block, count * size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return refuse() ? NULL : count_block(true, __real_calloc(count, size));
}

void __wrap_free(void *block) {
    heap.live -= block != NULL;
    __real_free(block);
}

void *__wrap_make_lp(int rows, int columns) {
    if (refuse()) return NULL;
    heap.models++;
    return __real_make_lp(rows, columns);
}

void __wrap_delete_lp(void *model) {
    __real_delete_lp(model);
    heap.models--;
}

static void arm(int64_t refused_at, bool lasting) {
    heap.armed = true;
    heap.lasting = lasting;
    heap.refused_at = refused_at;
    heap.asked = 0;
}

/* Returns how many allocations were asked for. */
static int64_t disarm(void) {
    heap.armed = false;
    return heap.asked;
}

/* Frees the report. True if there was one. */
static bool expect_error_or_truth(const struct puzzle *puzzle, mkp_error error, mkp_report *report,
                                  const mkp_report *whole) {
    EXPECT(puzzle, report ? error == MKP_OK : error == MKP_ERROR_MEMORY);
    if (!report) return false;
    mkp_stop_reason reason = mkp_report_summary(report)->stop_reason;
    EXPECT(puzzle, reason == MKP_STOP_COMPLETED || reason == MKP_STOP_MEMORY_LIMIT);
    expect_sound(puzzle, report);
    expect_compatible(puzzle, report, whole);
    expect_verified(puzzle, report);
    mkp_report_free(report);
    return true;
}

/* At every allocation of a short run; in a long one, at so many, spread at random. */
static void refuse_each_allocation(uint64_t *seed, const struct puzzle *puzzle, task *run) {
    mkp_instance *instance = puzzle_instance(puzzle);
    mkp_options *options = patient_options();
    mkp_report *whole = NULL, *report = NULL;
    arm(0, false);
    assert_int_equal(run(instance, options, &whole), MKP_OK);
    int64_t allocations = disarm(), stride = allocations / EVERY_ALLOCATION_UP_TO, live = heap.live;
    assert_true(allocations > 0);
    for (int64_t at = 1; at <= allocations; at += 1 + draw(seed, 0, 2 * stride)) {
        arm(at, draw(seed, 0, 7) == 0);
        mkp_error error = run(instance, options, &report);
        disarm();
        expect_error_or_truth(puzzle, error, report, whole);
        EXPECT(puzzle, heap.live == live);
    }
    mkp_report_free(whole);
    mkp_options_free(options);
    mkp_instance_free(instance);
}

static void computing_survives_any_refusal(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 5 * PUZZLE_KINDS; round++) {
        struct puzzle puzzle = puzzle_small(&seed, round);
        refuse_each_allocation(&seed, &puzzle, mkp_bounds);
        refuse_each_allocation(&seed, &puzzle, mkp_solve);
    }
    const enum puzzle_kind kinds[] = {PUZZLE_UNCORRELATED, PUZZLE_CORRELATED, PUZZLE_HUGE};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        struct puzzle puzzle = puzzle_open(&seed, kinds[i], 18, 5);
        refuse_each_allocation(&seed, &puzzle, mkp_solve);
    }
}

static void the_pair_search_survives_any_refusal(void **state) {
    (void)state;
    uint64_t seed = 4;
    assert_int_equal(setenv("MKP_TUNING", WITHOUT_HEURISTICS BY_PAIRS FROM_INTERIOR, 1), 0);
    struct puzzle puzzle;
    for (int64_t tries = 0, rounds = 0; rounds == 0; tries++) {
        assert_true(tries < 100);
        puzzle = puzzle_open(&seed, PUZZLE_CORRELATED, 20, 5);
        mkp_report *report = report_of(&puzzle, mkp_solve, NULL);
        rounds = counter_of(report, "interior_rounds");
        mkp_report_free(report);
    }
    refuse_each_allocation(&seed, &puzzle, mkp_solve);
    assert_int_equal(unsetenv("MKP_TUNING"), 0);
}

static void computing_with_rules_survives_any_refusal(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 8; round++) {
        struct ruled_puzzle puzzle =
            round % 3 ? ruled_open(&seed) : ruled_draw(&seed, draw_rules(&seed) | WITH_PACK_ALL, 7);
        exact optimum = ruled_optimum(&puzzle);
        mkp_instance *instance = ruled_instance(&puzzle);
        mkp_options *options = patient_options();
        bool refused = true;
        for (int64_t at = 1, live = heap.live; refused; at += 1 + draw(&seed, 0, at / 40)) {
            mkp_report *report = NULL;
            arm(at, draw(&seed, 0, 7) == 0);
            mkp_error error = (round % 4 ? mkp_solve : mkp_bounds)(instance, options, &report);
            refused = disarm() >= at;
            EXPECT_RULED(&puzzle, report ? error == MKP_OK : refused && error == MKP_ERROR_MEMORY);
            if (report) ruled_expect_sound(&puzzle, report, optimum);
            mkp_report_free(report);
            EXPECT_RULED(&puzzle, heap.live == live);
        }
        mkp_options_free(options);
        mkp_instance_free(instance);
    }
}

static void any_memory_limit_gives_an_error_or_a_true_report(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 6; round++) {
        struct puzzle puzzle =
            puzzle_open(&seed, round < 4 ? PUZZLE_CORRELATED : PUZZLE_HUGE, 18, 5);
        task *run = round % 2 ? mkp_solve : mkp_bounds;
        mkp_report *whole = report_of(&puzzle, run, NULL), *report = NULL;
        mkp_instance *instance = puzzle_instance(&puzzle);
        mkp_options *options = patient_options();
        for (int limit = 0; limit < 1000000; limit += 100 + limit / 4) {
            assert_false(mkp_set_option(options, MKP_MEMORY_LIMIT, limit));
            mkp_error error = run(instance, options, &report);
            EXPECT(&puzzle, expect_error_or_truth(&puzzle, error, report, whole) || limit < 4000);
        }
        mkp_options_free(options);
        mkp_instance_free(instance);
        mkp_report_free(whole);
    }
}

/* Uses every call that allocates. The weights leave 0 or 1 when divided by 3, and only one leaves
 * 1, so it takes a search to show that they cannot make 90002. */
static mkp_error build(mkp_instance *instance, mkp_claim *claim) {
    static const mkp_number zeros[40];
    mkp_error error = instance && claim ? MKP_OK : MKP_ERROR_MEMORY;
    uint32_t items[40];
    for (uint32_t i = 0; i < 40 && !error; i++) {
        mkp_number size = {3 * (1000 + 37 * i * i % 1000) + (i == 0), 0};
        items[i] = i;
        error = mkp_add_item(instance, size, size, 1);
        if (!error) error = mkp_add_knapsack(instance, (mkp_number){i == 0 ? 90002 : 0, 0}, 1);
        if (!error) error = mkp_claim_load(claim, i, NULL, 0, NULL, NULL);
    }
    if (!error) error = mkp_claim_unpacked(claim, items, 40);
    if (!error) error = mkp_claim_certificate(claim, zeros, 40, (mkp_number){90001, 0});
    return error;
}

static void building_and_verifying_survive_any_refusal(void **state) {
    (void)state;
    int64_t live = heap.live, at = 0;
    for (bool refused = true; refused;) {
        arm(++at, false);
        mkp_options *options = mkp_options_new();
        mkp_instance *instance = mkp_instance_new();
        mkp_claim *claim = mkp_claim_new();
        mkp_verdict *verdict = NULL;
        mkp_error error = options ? build(instance, claim) : MKP_ERROR_MEMORY;
        if (!error) error = mkp_set_option(options, MKP_TIME_LIMIT, 120);
        if (!error) error = mkp_verify(instance, claim, options, &verdict);
        refused = disarm() >= at;
        assert_int_equal(error, verdict || !refused ? MKP_OK : MKP_ERROR_MEMORY);
        if (verdict) {
            const mkp_findings *findings = mkp_verdict_findings(verdict);
            assert_int_equal(findings->fault_count, 0);
            assert_int_equal(findings->certificate,
                             refused ? MKP_CERTIFICATE_UNDECIDED : MKP_CERTIFICATE_VERIFIED);
        }
        mkp_verdict_free(verdict);
        mkp_claim_free(claim);
        mkp_instance_free(instance);
        mkp_options_free(options);
        assert_int_equal(heap.live, live);
    }
    assert_true(at > 60);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(computing_survives_any_refusal),
        cmocka_unit_test(the_pair_search_survives_any_refusal),
        cmocka_unit_test(computing_with_rules_survives_any_refusal),
        cmocka_unit_test(any_memory_limit_gives_an_error_or_a_true_report),
        cmocka_unit_test(building_and_verifying_survive_any_refusal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
