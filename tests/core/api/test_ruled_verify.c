/* mkp_verify on instances with rules, against their definitions. */
#include "ruled_reports.h"

/* ---- Packings ---- */

enum { MOST_LOADS = 2 * RULED_KNAPSACKS };

struct arrangement {
    int load_count, packed[RULED_ITEMS];
    struct {
        int knapsack;
        uint32_t items[RULED_ITEMS];
        struct contents contents;
    } loads[MOST_LOADS];
};

/* Heeds the quantities, and no rule. */
static struct arrangement scatter(uint64_t *seed, const struct ruled_puzzle *puzzle) {
    struct arrangement made = {0};
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++)
        for (int copy = 0; copy < 2 && copy < ruled_copies(puzzle, knapsack); copy++)
            made.loads[made.load_count++].knapsack = knapsack;
    for (int item = 0; item < puzzle->item_count; item++)
        for (int copy = 0; copy < puzzle->items[item].copies; copy++) {
            int load = (int)draw(seed, NONE, made.load_count - 1);
            if (load == NONE) continue;
            struct contents *contents = &made.loads[load].contents;
            made.loads[load].items[contents->item_count] = (uint32_t)item;
            contents_add(puzzle, made.loads[load].knapsack, item, contents);
            made.packed[item]++;
        }
    return made;
}

static unsigned fault_kinds(const mkp_verdict *verdict) {
    unsigned kinds = 0;
    for (size_t at = 0; mkp_verdict_fault(verdict, at); at++)
        kinds |= 1U << mkp_verdict_fault(verdict, at)->kind;
    return kinds;
}

/* Returns the kinds of fault. */
static unsigned expect_fair_verdict(const struct ruled_puzzle *puzzle,
                                    const struct arrangement *made) {
    mkp_claim *claim = mkp_claim_new();
    bool obeys = copies_obey(puzzle, made->packed);
    exact objective = 0;
    for (int load = 0; load < made->load_count; load++) {
        const struct contents *contents = &made->loads[load].contents;
        int knapsack = made->loads[load].knapsack;
        obeys &= contents_fit(puzzle, knapsack, contents);
        if (contents->item_count > 0)
            objective += contents->profit - puzzle->knapsacks[knapsack].cost;
        assert_false(mkp_claim_load(claim, (size_t)knapsack, made->loads[load].items,
                                    (size_t)contents->item_count, NULL, NULL));
    }
    mkp_verdict *verdict = verdict_on(ruled_instance(puzzle), claim);
    const mkp_findings *findings = mkp_verdict_findings(verdict);
    EXPECT_RULED(puzzle, (findings->fault_count == 0) == obeys);
    EXPECT_RULED(puzzle, !obeys || steps_below(findings->objective, STEP) == objective);
    unsigned kinds = fault_kinds(verdict);
    mkp_verdict_free(verdict);
    return kinds;
}

static void a_packing_is_accepted_only_if_it_obeys_every_rule(void **state) {
    (void)state;
    static const mkp_fault_kind breaches[] = {MKP_FAULT_OVER_CAPACITY,   MKP_FAULT_NOT_ALLOWED,
                                              MKP_FAULT_OVER_LIMIT,      MKP_FAULT_TOO_MANY_ITEMS,
                                              MKP_FAULT_REQUIRED,        MKP_FAULT_REQUIRES,
                                              MKP_FAULT_TOO_MANY_CLASSES};
    uint64_t seed = 1;
    unsigned found_alone = 0;
    int accepted = 0;
    for (int round = 0; round < 5000; round++) {
        unsigned traits = draw_rules(&seed);
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits | draw_number_kinds(&seed), 5);
        struct arrangement made = scatter(&seed, &puzzle);
        unsigned kinds = expect_fair_verdict(&puzzle, &made);
        accepted += kinds == 0;
        if (__builtin_popcount(kinds) == 1) found_alone |= kinds;
    }
    assert_true(accepted > 500);
    for (int at = 0; at < COUNT_OF(breaches); at++)
        assert_true(has_member(found_alone, (int)breaches[at]));
}

/* ---- Formulas ---- */

static mkp_certificate_status status_of(mkp_instance *instance, mkp_outcome outcome,
                                        const mkp_number *multipliers, int count,
                                        mkp_number value) {
    mkp_claim *claim = mkp_claim_new();
    assert_false(mkp_claim_outcome(claim, outcome));
    assert_false(mkp_claim_certificate(claim, multipliers, (size_t)count, value));
    mkp_verdict *verdict = verdict_on(instance, claim);
    mkp_findings findings = *mkp_verdict_findings(verdict);
    mkp_verdict_free(verdict);
    bool verified = findings.certificate == MKP_CERTIFICATE_VERIFIED;
    assert_int_equal(findings.infeasibility_certified,
                     outcome == MKP_INFEASIBLE && verified && value.digits < 0);
    assert_false(findings.optimality_certified);
    return findings.certificate;
}

static bool has_rules(const struct ruled_puzzle *puzzle) {
    mkp_instance *instance = ruled_instance(puzzle);
    bool ruled = mkp_has_rules(instance);
    mkp_instance_free(instance);
    return ruled;
}

/* Of multipliers that are drawn. Returns the formula. */
static exact expect_formula(uint64_t *seed, const struct ruled_puzzle *puzzle,
                            mkp_outcome outcome) {
    const exact last_digit = ONE / 1000000000000;
    exact steps[RULED_ITEMS];
    mkp_number multipliers[RULED_ITEMS];
    int64_t range = draw(seed, 1, 30);
    for (int item = 0; item < puzzle->item_count; item++) {
        steps[item] = draw(seed, -range, range) * ONE + draw(seed, -1, 1) * last_digit;
        multipliers[item] = number_from(steps[item]);
    }
    struct ruled_puzzle valued = outcome == MKP_INFEASIBLE ? without_values(puzzle) : *puzzle;
    exact formula = ruled_formula(&valued, steps);
    mkp_number above = {(int64_t)(formula / last_digit), -12};
    above.digits += above.digits * last_digit < formula;
    mkp_number below = {above.digits - 1, -12};
    EXPECT_RULED(puzzle, status_of(ruled_instance(puzzle), outcome, multipliers, puzzle->item_count,
                                   above) == MKP_CERTIFICATE_VERIFIED);
    EXPECT_RULED(puzzle, status_of(ruled_instance(puzzle), outcome, multipliers, puzzle->item_count,
                                   below) == MKP_CERTIFICATE_REFUTED);
    return formula;
}

static void the_formula_is_decided_to_the_last_digit(void **state) {
    (void)state;
    uint64_t seed = 2;
    int proofs = 0;
    for (int round = 0; round < 2000; round++) {
        unsigned traits = draw_rules(&seed);
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits | draw_number_kinds(&seed), 9);
        if (!has_rules(&puzzle)) continue;
        expect_formula(&seed, &puzzle, MKP_UNKNOWN);
        proofs += expect_formula(&seed, &puzzle, MKP_INFEASIBLE) < 0;
    }
    assert_true(proofs > 10);
}

/* Without knapsacks, the formula is its first term. */
static void the_closure_is_right_in_a_thicket_of_needs(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int round = 0; round < 300; round++) {
        struct ruled_puzzle puzzle = ruled_draw(&seed, WITH_COPIES | WITH_ODDITIES, 11);
        puzzle.knapsack_count = 0;
        for (int need = 0; need < puzzle.item_count; need++) {
            int64_t item = draw(&seed, 0, puzzle.item_count - 1);
            puzzle.items[item].needs |= 1U << draw(&seed, 0, puzzle.item_count - 1);
        }
        expect_formula(&seed, &puzzle, MKP_UNKNOWN);
    }
}

/* One knapsack with too many fillings for a narrow search, and their best by a table. */
enum { MANY = 60, CAPACITY = 150, VOLUME = 40, MAX_CLASSES = 2, CLASS_COUNT = 5 };

struct crowd {
    int64_t profit[MANY], weight[MANY], volume[MANY];
};

static int64_t best_of_classes(const struct crowd *crowd, unsigned classes) {
    int64_t best[CAPACITY + 1][VOLUME + 1] = {0};
    for (int item = 0; item < MANY; item++) {
        if (!has_member(classes, item % CLASS_COUNT)) continue;
        for (int64_t weight = CAPACITY; weight >= crowd->weight[item]; weight--)
            for (int64_t volume = VOLUME; volume >= crowd->volume[item]; volume--) {
                int64_t with = crowd->profit[item] +
                               best[weight - crowd->weight[item]][volume - crowd->volume[item]];
                if (with > best[weight][volume]) best[weight][volume] = with;
            }
    }
    return best[CAPACITY][VOLUME];
}

static mkp_instance *crowd_instance(const struct crowd *crowd) {
    mkp_instance *instance = mkp_instance_new();
    assert_false(mkp_add_knapsack(instance, (mkp_number){CAPACITY, 0}, 1));
    assert_false(mkp_set_limits(instance, 0, &(mkp_amount){7, {VOLUME, 0}}, 1));
    assert_false(mkp_set_max_classes(instance, 0, MAX_CLASSES));
    for (size_t item = 0; item < MANY; item++) {
        assert_false(mkp_add_item(instance, (mkp_number){crowd->profit[item], 0},
                                  (mkp_number){crowd->weight[item], 0}, 1));
        assert_false(mkp_set_uses(instance, item, &(mkp_amount){7, {crowd->volume[item], 0}}, 1));
        assert_false(mkp_set_class(instance, item, (uint32_t)item % CLASS_COUNT));
    }
    return instance;
}

/* Returns the best filling. The smaller the spread, the closer profits follow sizes. */
static int64_t draw_crowd(uint64_t *seed, int64_t spread, struct crowd *crowd) {
    for (int item = 0; item < MANY; item++) {
        crowd->weight[item] = draw(seed, 5, 40);
        crowd->volume[item] = draw(seed, 1, 10);
        crowd->profit[item] =
            30 * crowd->weight[item] + 100 * crowd->volume[item] + draw(seed, 0, spread);
    }
    int64_t best = 0;
    for (unsigned classes = 0; classes < 1U << CLASS_COUNT; classes++) {
        if (__builtin_popcount(classes) != MAX_CLASSES) continue;
        int64_t earned = best_of_classes(crowd, classes);
        if (earned > best) best = earned;
    }
    return best;
}

/* Of multipliers of 0, whose formula is the best filling. */
static mkp_certificate_status crowd_status(const struct crowd *crowd, int64_t value,
                                           const mkp_options *options) {
    static const mkp_number zeros[MANY];
    mkp_instance *instance = crowd_instance(crowd);
    mkp_claim *claim = mkp_claim_new();
    mkp_verdict *verdict = NULL;
    assert_false(mkp_claim_certificate(claim, zeros, MANY, (mkp_number){value, 0}));
    assert_false(mkp_verify(instance, claim, options, &verdict));
    mkp_certificate_status status = mkp_verdict_findings(verdict)->certificate;
    mkp_verdict_free(verdict);
    mkp_claim_free(claim);
    mkp_instance_free(instance);
    return status;
}

/* True if both the true value and the one below it are decided. */
static bool expect_no_misjudgement(const struct crowd *crowd, int64_t best,
                                   const mkp_options *options) {
    mkp_certificate_status at = crowd_status(crowd, best, options);
    mkp_certificate_status below = crowd_status(crowd, best - 1, options);
    assert_int_not_equal(at, MKP_CERTIFICATE_REFUTED);
    assert_int_not_equal(below, MKP_CERTIFICATE_VERIFIED);
    return at == MKP_CERTIFICATE_VERIFIED && below == MKP_CERTIFICATE_REFUTED;
}

static void larger_formulas_match_the_textbook_table(void **state) {
    (void)state;
    mkp_options *options = patient_options();
    uint64_t seed = 4;
    for (int64_t round = 0; round < 30; round++) {
        struct crowd crowd;
        int64_t best = draw_crowd(&seed, round * round, &crowd);
        assert_true(expect_no_misjudgement(&crowd, best, options));
    }
    mkp_options_free(options);
}

static void too_little_memory_leaves_it_undecided_and_never_wrong(void **state) {
    (void)state;
    mkp_options *options = patient_options();
    struct crowd crowd;
    int64_t best = draw_crowd(&(uint64_t){5}, 10, &crowd);
    int undecided = 0;
    for (int64_t bytes = 256;; bytes += bytes / 50, undecided++) {
        assert_false(mkp_set_option(options, MKP_MEMORY_LIMIT, (double)bytes));
        if (expect_no_misjudgement(&crowd, best, options)) break;
        assert_true(bytes < 1 << 24);
    }
    assert_true(undecided > 50);
    mkp_options_free(options);
}

/* Two items, of which a knapsack of capacity 1 may take both. */
static mkp_instance *pair(const char *profits, const char *weights) {
    struct puzzle puzzle = puzzle_of(profits, weights, "1");
    mkp_instance *instance = puzzle_instance(&puzzle);
    assert_false(mkp_set_max_items(instance, 0, 2));
    return instance;
}

static void a_formula_beyond_the_precision_is_never_misjudged(void **state) {
    (void)state;
    static const mkp_number zeros[2];
    static const struct {
        const char *profits, *weights, *value;
        mkp_certificate_status status;
    } cases[] = {{"5 1e-60", "0 0", "5.0001", MKP_CERTIFICATE_VERIFIED},
                 {"5 1e-60", "0 0", "5", MKP_CERTIFICATE_UNDECIDED},
                 {"5 1e-60", "0 0", "4.9999", MKP_CERTIFICATE_REFUTED},
                 {"5 3", "1 1e-60", "8", MKP_CERTIFICATE_VERIFIED},
                 {"5 3", "1 1e-60", "5", MKP_CERTIFICATE_UNDECIDED},
                 {"5 3", "1 1e-60", "4", MKP_CERTIFICATE_REFUTED},
                 {"2e-390 1e-400", "1 1", "2e-390", MKP_CERTIFICATE_VERIFIED},
                 {"2e-390 1e-400", "1 1", "9000000000000000000", MKP_CERTIFICATE_VERIFIED},
                 {"2e-390 1e-400", "1 1", "-9000000000000000000", MKP_CERTIFICATE_REFUTED}};
    for (int at = 0; at < COUNT_OF(cases); at++)
        assert_int_equal(status_of(pair(cases[at].profits, cases[at].weights), MKP_UNKNOWN, zeros,
                                   2, number_of(cases[at].value)),
                         cases[at].status);
}

/* ---- The solver's certificates ---- */

/* Moves one multiplier by 1, and keeps the value. True if that makes the certificate false. */
static bool expect_tampering_judged(uint64_t *seed, const struct ruled_puzzle *puzzle,
                                    const mkp_report *report) {
    bool infeasible = mkp_report_summary(report)->outcome == MKP_INFEASIBLE;
    mkp_number value, multipliers[RULED_ITEMS];
    const mkp_number *found = mkp_report_certificate(report, &value);
    exact steps[RULED_ITEMS];
    int64_t moved = draw(seed, 0, puzzle->item_count - 1);
    for (int item = 0; item < puzzle->item_count; item++) {
        steps[item] = steps_below(found[item], -12) * (ONE / 1000000000000);
        if (item == moved) steps[item] += draw(seed, 0, 1) ? ONE : -ONE;
        multipliers[item] = number_from(steps[item]);
    }
    struct ruled_puzzle valued = infeasible ? without_values(puzzle) : *puzzle;
    bool untrue = ruled_formula(&valued, steps) > steps_below(value, STEP);
    EXPECT_RULED(puzzle,
                 status_of(ruled_instance(puzzle), infeasible ? MKP_INFEASIBLE : MKP_UNKNOWN,
                           multipliers, puzzle->item_count,
                           value) == (untrue ? MKP_CERTIFICATE_REFUTED : MKP_CERTIFICATE_VERIFIED));
    return untrue;
}

/* What no multipliers can prove: that the optimum is out of reach, or that there is no packing. */
static void expect_false_claims_refuted(const struct ruled_puzzle *puzzle, const mkp_report *report,
                                        exact optimum) {
    mkp_number value;
    const mkp_number *multipliers = mkp_report_certificate(report, &value);
    EXPECT_RULED(puzzle,
                 status_of(ruled_instance(puzzle), MKP_UNKNOWN, multipliers, puzzle->item_count,
                           number_from(optimum - ONE / 1000000)) == MKP_CERTIFICATE_REFUTED);
    EXPECT_RULED(puzzle,
                 status_of(ruled_instance(puzzle), MKP_INFEASIBLE, multipliers, puzzle->item_count,
                           (mkp_number){-1, -12}) == MKP_CERTIFICATE_REFUTED);
}

static void the_solvers_certificates_hold_until_they_are_tampered_with(void **state) {
    (void)state;
    uint64_t seed = 5;
    int optimal = 0, infeasible = 0, spoiled = 0;
    for (int round = 0; round < 3000; round++) {
        unsigned traits = draw_rules(&seed);
        struct ruled_puzzle puzzle = ruled_draw(&seed, traits | draw_number_kinds(&seed), 7);
        if (!has_rules(&puzzle) || puzzle.item_count == 0) continue;
        exact optimum = ruled_optimum(&puzzle);
        mkp_report *report = ruled_report(&puzzle, round % 2 ? mkp_solve : mkp_bounds, optimum);
        mkp_verdict *verdict =
            verdict_on(ruled_instance(&puzzle), claim_of_items(puzzle.item_count, report));
        optimal += mkp_verdict_findings(verdict)->optimality_certified;
        infeasible += mkp_verdict_findings(verdict)->infeasibility_certified;
        spoiled += expect_tampering_judged(&seed, &puzzle, report);
        if (optimum != IMPOSSIBLE) expect_false_claims_refuted(&puzzle, report, optimum);
        mkp_verdict_free(verdict);
        mkp_report_free(report);
    }
    assert_true(optimal > 1000 && infeasible > 200 && spoiled > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_packing_is_accepted_only_if_it_obeys_every_rule),
        cmocka_unit_test(the_formula_is_decided_to_the_last_digit),
        cmocka_unit_test(the_closure_is_right_in_a_thicket_of_needs),
        cmocka_unit_test(larger_formulas_match_the_textbook_table),
        cmocka_unit_test(too_little_memory_leaves_it_undecided_and_never_wrong),
        cmocka_unit_test(a_formula_beyond_the_precision_is_never_misjudged),
        cmocka_unit_test(the_solvers_certificates_hold_until_they_are_tampered_with)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
