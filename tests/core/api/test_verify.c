/* mkp_verify accepts what is true and refuses each kind of tampering. No solver takes part. */
#include "reports.h"

#include <string.h>

/* Four items, the last in two copies, and two knapsacks. */
static struct puzzle workshop(void) {
    struct puzzle puzzle = puzzle_of("13 25 19.5 1", "13 25 19 29.5", "30 30");
    puzzle.items[3].copies = 2;
    return puzzle;
}

struct story {
    struct {
        size_t knapsack, count;
        uint32_t items[3];
        const char *weight, *profit;
    } loads[2];
    size_t unpacked_count;
    uint32_t unpacked[4];
    const char *lower_bound, *upper_bound, *value;
    bool optimal;
    size_t multiplier_count;
    mkp_number multipliers[4];
};

/* The formula is KP({0, 12, 6.5, 0}, 60) + 2 KP({13, 13, 13, 1}, 30) = 44.5. */
static const struct story truth = {.loads = {{0, 1, {1}, "25", "25"}, {1, 1, {2}, "19", "19.5"}},
                                   .unpacked_count = 3,
                                   .unpacked = {3, 0, 3},
                                   .lower_bound = "44.5",
                                   .upper_bound = "44.5",
                                   .value = "44.5",
                                   .optimal = true,
                                   .multiplier_count = 4,
                                   .multipliers = {{13, 0}, {13, 0}, {130, -1}, {1, 0}}};

static mkp_verdict *judge(const struct puzzle *puzzle, mkp_claim *claim,
                          const mkp_options *options) {
    mkp_instance *instance = puzzle_instance(puzzle);
    mkp_options *patient = patient_options();
    mkp_verdict *verdict = NULL;
    assert_int_equal(mkp_verify(instance, claim, options ? options : patient, &verdict), MKP_OK);
    mkp_options_free(patient);
    mkp_instance_free(instance);
    mkp_claim_free(claim);
    return verdict;
}

static mkp_verdict *hear(const struct story *story) {
    mkp_claim *claim = mkp_claim_new();
    for (int i = 0; i < 2; i++) {
        mkp_number weight = number_of(story->loads[i].weight);
        mkp_number profit = number_of(story->loads[i].profit);
        assert_false(mkp_claim_load(claim, story->loads[i].knapsack, story->loads[i].items,
                                    story->loads[i].count, &weight, &profit));
    }
    mkp_number lower = number_of(story->lower_bound), upper = number_of(story->upper_bound);
    assert_false(mkp_claim_unpacked(claim, story->unpacked, story->unpacked_count));
    assert_false(mkp_claim_bounds(claim, &lower, &upper, story->optimal));
    if (story->value)
        assert_false(mkp_claim_certificate(claim, story->multipliers, story->multiplier_count,
                                           number_of(story->value)));
    struct puzzle puzzle = workshop();
    return judge(&puzzle, claim, NULL);
}

static void expect_accepted(const struct story *story, const char *certified, bool optimal) {
    mkp_verdict *verdict = hear(story);
    const mkp_findings *findings = mkp_verdict_findings(verdict);
    assert_int_equal(findings->fault_count, 0);
    assert_null(mkp_verdict_fault(verdict, 0));
    assert_int_equal(compare(findings->packing_profit, number_of("44.5")), 0);
    assert_int_equal(findings->certificate,
                     certified ? MKP_CERTIFICATE_VERIFIED : MKP_CERTIFICATE_ABSENT);
    if (certified) assert_false(compare(findings->certified_upper_bound, number_of(certified)));
    assert_int_equal(findings->optimality_certified, optimal);
    mkp_verdict_free(verdict);
}

static void a_true_report_is_accepted(void **state) {
    (void)state;
    struct story story = truth;
    expect_accepted(&story, "44.5", true);
    story.value = "44.599";
    expect_accepted(&story, "44.5", true);
    story.value = "44.6";
    expect_accepted(&story, "44.6", false);
    story.value = NULL;
    expect_accepted(&story, NULL, false);
}

/* Checks the first fault, and makes the story true again. */
static void expect_fault(struct story *story, mkp_fault_kind kind, size_t index,
                         const char *actual) {
    mkp_verdict *verdict = hear(story);
    const mkp_fault *fault = mkp_verdict_fault(verdict, 0);
    assert_non_null(fault);
    assert_int_equal(fault->kind, kind);
    assert_int_equal(fault->index, index);
    if (actual) assert_int_equal(compare(fault->actual, number_of(actual)), 0);
    const mkp_findings *findings = mkp_verdict_findings(verdict);
    assert_false(findings->optimality_certified);
    assert_int_equal(findings->certificate, kind >= MKP_FAULT_MULTIPLIER_COUNT
                                                ? MKP_CERTIFICATE_REFUTED
                                                : MKP_CERTIFICATE_VERIFIED);
    mkp_verdict_free(verdict);
    *story = truth;
}

static void a_tampered_packing_is_refused(void **state) {
    (void)state;
    struct story story = truth;
    story.loads[1].knapsack = 2;
    expect_fault(&story, MKP_FAULT_UNKNOWN_KNAPSACK, 1, NULL);
    story.loads[1].knapsack = 0;
    expect_fault(&story, MKP_FAULT_KNAPSACK_OVERUSED, 1, "1");
    story.loads[0].items[0] = 4;
    expect_fault(&story, MKP_FAULT_UNKNOWN_ITEM, 4, NULL);
    story.unpacked[0] = UINT32_MAX;
    expect_fault(&story, MKP_FAULT_UNKNOWN_ITEM, UINT32_MAX, NULL);
    story.loads[1] = story.loads[0];
    story.loads[1].knapsack = 1;
    expect_fault(&story, MKP_FAULT_ITEM_OVERUSED, 1, "2");
    story.loads[1].count = 2;
    expect_fault(&story, MKP_FAULT_OVER_CAPACITY, 1, "32");
    story.loads[0].weight = "24.9999999999999";
    expect_fault(&story, MKP_FAULT_LOAD_WEIGHT, 0, "25");
    story.loads[1].profit = "19.5000000000001";
    expect_fault(&story, MKP_FAULT_LOAD_PROFIT, 1, "19.5");
    story.unpacked_count = 2;
    expect_fault(&story, MKP_FAULT_UNPACKED, 3, "2");
    story.unpacked_count = 4;
    expect_fault(&story, MKP_FAULT_UNPACKED, 0, "1");
}

static void tampered_bounds_are_refused(void **state) {
    (void)state;
    struct story story = truth;
    story.lower_bound = story.upper_bound = "45";
    expect_fault(&story, MKP_FAULT_LOWER_BOUND, 0, "44.5");
    story.upper_bound = "44.4";
    expect_fault(&story, MKP_FAULT_UPPER_BOUND, 0, "44.5");
    story.upper_bound = "44.6";
    expect_fault(&story, MKP_FAULT_STATUS, 0, NULL);
    story.multiplier_count = 3;
    expect_fault(&story, MKP_FAULT_MULTIPLIER_COUNT, 0, "4");
    story.multipliers[2] = number_of("-1e-300");
    expect_fault(&story, MKP_FAULT_NEGATIVE_MULTIPLIER, 2, NULL);
    story.value = "44.4999999999999";
    expect_fault(&story, MKP_FAULT_CERTIFICATE_VALUE, 0, "44.5");
    story.value = "-1";
    expect_fault(&story, MKP_FAULT_CERTIFICATE_VALUE, 0, NULL);
    story.multipliers[1] = number_of("13.0000000000001");
    expect_fault(&story, MKP_FAULT_CERTIFICATE_VALUE, 0, "44.5000000000001");
    story.multipliers[0] = number_of("9e18");
    expect_fault(&story, MKP_FAULT_CERTIFICATE_VALUE, 0, NULL);
}

static void the_smallest_excess_weight_is_found(void **state) {
    (void)state;
    struct puzzle puzzle = puzzle_of("1 1 1", "0.1 0.2 1e-400", "0.3");
    for (size_t count = 2; count <= 3; count++) {
        mkp_claim *claim = mkp_claim_new();
        assert_false(mkp_claim_load(claim, 0, (uint32_t[]){0, 1, 2}, count, NULL, NULL));
        mkp_verdict *verdict = judge(&puzzle, claim, NULL);
        assert_int_equal(mkp_verdict_findings(verdict)->fault_count, count - 2);
        mkp_verdict_free(verdict);
    }
}

static void all_faults_are_counted_and_a_hundred_kept(void **state) {
    (void)state;
    struct puzzle puzzle = workshop();
    mkp_claim *claim = mkp_claim_new();
    for (int load = 0; load < 150; load++)
        assert_false(mkp_claim_load(claim, 7, NULL, 0, NULL, NULL));
    mkp_verdict *verdict = judge(&puzzle, claim, NULL);
    assert_int_equal(mkp_verdict_findings(verdict)->fault_count, 150);
    assert_int_equal(mkp_verdict_fault(verdict, 99)->index, 99);
    assert_null(mkp_verdict_fault(verdict, 100));
    mkp_verdict_free(verdict);
}

static mkp_certificate_status status_of(const struct puzzle *puzzle, const mkp_number *multipliers,
                                        mkp_number value, const mkp_options *options) {
    mkp_claim *claim = mkp_claim_new();
    assert_false(mkp_claim_certificate(claim, multipliers, (size_t)puzzle->item_count, value));
    mkp_verdict *verdict = judge(puzzle, claim, options);
    mkp_certificate_status status = mkp_verdict_findings(verdict)->certificate;
    mkp_verdict_free(verdict);
    return status;
}

/* Any multipliers will do. Those in proportion to the weights make the hardest knapsacks. */
static int draw_multipliers(uint64_t *seed, const struct puzzle *puzzle, mkp_number *multipliers) {
    int64_t style = draw(seed, 0, 3);
    int exponent = profit_exponent(puzzle);
    for (int i = 0; i < puzzle->item_count; i++) {
        mkp_number base = style == 0 ? puzzle->items[i].weight : puzzle->items[i].profit;
        int64_t tenths = style < 2 ? 10 * (style == 0) : draw(seed, 0, 12);
        multipliers[i] =
            (mkp_number){base.digits > 0 ? base.digits * tenths : 0, base.exponent - 1};
        if (multipliers[i].exponent < exponent) exponent = multipliers[i].exponent;
    }
    return exponent;
}

static void the_formula_is_decided_to_the_last_digit(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 12000; round++) {
        struct puzzle puzzle =
            round % 20 > 0 ? puzzle_small(&seed, round)
                           : puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_KINDS), 15, 3);
        mkp_number multipliers[MOST_ITEMS];
        int exponent = draw_multipliers(&seed, &puzzle, multipliers);
        exact low = oracle_formula(&puzzle, multipliers, exponent), high = low;
        bool gridless = round % PUZZLE_KINDS == PUZZLE_GRIDLESS;
        for (; gridless && exponent < -12; exponent++) {
            low /= 10;
            high = (high + 9) / 10;
        }
        mkp_number enough = {(int64_t)high + gridless, exponent};
        mkp_number too_low = {(int64_t)low - 1, exponent};
        EXPECT(&puzzle, status_of(&puzzle, multipliers, enough, NULL) == MKP_CERTIFICATE_VERIFIED);
        EXPECT(&puzzle, status_of(&puzzle, multipliers, too_low, NULL) == MKP_CERTIFICATE_REFUTED);
    }
}

/* The textbook table. */
static int64_t best_within(const struct puzzle *puzzle, const int64_t *values, int64_t capacity) {
    static int64_t best[MOST_ITEMS * 1000];
    memset(best, 0, (size_t)(capacity + 1) * sizeof *best);
    for (int i = 0; i < puzzle->item_count; i++)
        for (int copy = 0; copy < puzzle->items[i].copies; copy++)
            for (int64_t room = capacity, weight = puzzle->items[i].weight.digits; room >= weight;
                 room--)
                if (best[room - weight] + values[i] > best[room])
                    best[room] = best[room - weight] + values[i];
    return best[capacity];
}

static void larger_formulas_match_the_textbook_table(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int round = 0; round < 100; round++) {
        struct puzzle puzzle =
            puzzle_draw(&seed, (enum puzzle_kind)(round % PUZZLE_DEGENERATE), 100, 1 + round % 30);
        mkp_number multipliers[MOST_ITEMS];
        int64_t prices[MOST_ITEMS], margins[MOST_ITEMS], total_capacity = 0, value = 0;
        for (int i = 0; i < puzzle.item_count; i++) {
            prices[i] = 500 * puzzle.items[i].weight.digits + draw(&seed, 0, 20);
            margins[i] = 1000 * puzzle.items[i].profit.digits - prices[i];
            multipliers[i] = (mkp_number){prices[i], -3};
        }
        for (int i = 0; i < puzzle.knapsack_count; i++) {
            struct puzzle_knapsack knapsack = puzzle.knapsacks[i];
            value += knapsack.copies * best_within(&puzzle, prices, knapsack.capacity.digits);
            total_capacity += knapsack.copies * knapsack.capacity.digits;
        }
        value += best_within(&puzzle, margins, total_capacity);
        EXPECT(&puzzle, status_of(&puzzle, multipliers, (mkp_number){value, -3}, NULL) ==
                            MKP_CERTIFICATE_VERIFIED);
        EXPECT(&puzzle, status_of(&puzzle, multipliers, (mkp_number){value - 1, -3}, NULL) ==
                            MKP_CERTIFICATE_REFUTED);
    }
}

static bool always(void *context) { return !context; }

/* Weights of 3k, and one of 3k + 1, never fill a capacity of 3k + 2; but no bound shows that. */
static void a_formula_too_hard_for_the_limits_is_undecided(void **state) {
    (void)state;
    uint64_t seed = 3;
    struct puzzle puzzle = {.item_count = 100, .knapsack_count = 1};
    mkp_number multipliers[MOST_ITEMS] = {0}, capacity = {3 * INT64_C(25000000000000) + 2, 0};
    for (int i = 0; i < puzzle.item_count; i++) {
        mkp_number weight = {3 * draw(&seed, 1, 1000000000000) + (i == 0), 0};
        puzzle.items[i] = (struct puzzle_item){weight, weight, 1};
    }
    puzzle.knapsacks[0] = (struct puzzle_knapsack){capacity, 1};
    for (int limit = 0; limit < 4; limit++) {
        mkp_options *options = patient_options();
        if (limit == 0) assert_false(mkp_set_option(options, MKP_TIME_LIMIT, 0.02));
        if (limit == 1) assert_false(mkp_set_option(options, MKP_MEMORY_LIMIT, 1e6));
        if (limit == 2) assert_false(mkp_set_option(options, MKP_MEMORY_LIMIT, 0));
        if (limit == 3) mkp_set_cancel(options, always, NULL);
        assert_int_equal(
            status_of(&puzzle, multipliers, (mkp_number){capacity.digits - 1, 0}, options),
            MKP_CERTIFICATE_UNDECIDED);
        mkp_options_free(options);
    }
}

/* Whether both items fit hangs on a digit that no 62-bit grid holds. */
static void a_formula_beyond_the_precision_is_never_misjudged(void **state) {
    (void)state;
    const mkp_number zeros[2] = {0};
    struct puzzle puzzle = puzzle_of("1 1", "1 1e-30", "1");
    assert_int_equal(status_of(&puzzle, zeros, number_of("2"), NULL), MKP_CERTIFICATE_VERIFIED);
    assert_int_equal(status_of(&puzzle, zeros, number_of("1"), NULL), MKP_CERTIFICATE_UNDECIDED);
    assert_int_equal(status_of(&puzzle, zeros, number_of("0.9"), NULL), MKP_CERTIFICATE_REFUTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_report_is_accepted),
        cmocka_unit_test(a_tampered_packing_is_refused),
        cmocka_unit_test(tampered_bounds_are_refused),
        cmocka_unit_test(the_smallest_excess_weight_is_found),
        cmocka_unit_test(all_faults_are_counted_and_a_hundred_kept),
        cmocka_unit_test(the_formula_is_decided_to_the_last_digit),
        cmocka_unit_test(larger_formulas_match_the_textbook_table),
        cmocka_unit_test(a_formula_too_hard_for_the_limits_is_undecided),
        cmocka_unit_test(a_formula_beyond_the_precision_is_never_misjudged)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
