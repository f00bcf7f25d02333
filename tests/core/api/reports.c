#include "reports.h"

#include "instance/decimal.h"

#include <math.h>
#include <string.h>

int compare(mkp_number left, mkp_number right) {
    assert_int_equal(decimal_normalize(&left), MKP_OK);
    assert_int_equal(decimal_normalize(&right), MKP_OK);
    return decimal_compare(left, right);
}

int64_t counter_of(const mkp_report *report, const char *name) {
    const mkp_counter *counter = NULL;
    for (size_t at = 0; (counter = mkp_report_counter(report, at)); at++)
        if (strcmp(counter->name, name) == 0) return counter->value;
    fail_msg("there is no counter %s", name);
    return 0;
}

mkp_options *patient_options(void) {
    mkp_options *options = mkp_options_new();
    assert_int_equal(mkp_set_option(options, MKP_TIME_LIMIT, 120), MKP_OK);
    assert_int_equal(mkp_set_option(options, MKP_CERTIFICATE, 1), MKP_OK);
    assert_int_equal(mkp_set_option(options, MKP_STATISTICS, 1), MKP_OK);
    return options;
}

mkp_report *report_of(const struct puzzle *puzzle, task *run, const mkp_options *options) {
    mkp_instance *instance = puzzle_instance(puzzle);
    mkp_options *patient = patient_options();
    mkp_report *report = NULL;
    EXPECT(puzzle, run(instance, options ? options : patient, &report) == MKP_OK);
    mkp_options_free(patient);
    mkp_instance_free(instance);
    expect_sound(puzzle, report);
    return report;
}

struct puzzle puzzle_open(uint64_t *seed, enum puzzle_kind kind, int pieces, int bins) {
    mkp_options *options = patient_options();
    assert_int_equal(mkp_set_option(options, MKP_TIME_LIMIT, INFINITY), MKP_OK);
    struct puzzle puzzle;
    bool closed = true;
    for (int tries = 0; closed; tries++) {
        assert_true(tries < 10000);
        puzzle = puzzle_draw(seed, kind, pieces, bins);
        mkp_report *report = report_of(&puzzle, mkp_bounds, options);
        closed = mkp_report_summary(report)->optimal;
        mkp_report_free(report);
    }
    mkp_options_free(options);
    return puzzle;
}

/* Exactly, or to 15 digits when the instance was rounded. */
static bool states(const mkp_report *report, mkp_number figure, exact total, int exponent) {
    exact allowed = mkp_report_summary(report)->rounded ? total / 100000000000000 : 0;
    return steps_below(figure, exponent) >= total - allowed &&
           steps_above(figure, exponent) <= total + allowed;
}

static void count_items(const struct puzzle *puzzle, const uint32_t *items, size_t count,
                        int *listed) {
    for (size_t i = 0; i < count; i++) {
        EXPECT(puzzle, items[i] < (uint32_t)puzzle->item_count);
        EXPECT(puzzle, i == 0 || items[i - 1] <= items[i]);
        listed[items[i]]++;
    }
}

/* Returns its profit. */
static exact expect_sound_load(const struct puzzle *puzzle, const mkp_report *report,
                               const mkp_load *load) {
    int profits = profit_exponent(puzzle), sizes = size_exponent(puzzle);
    exact weight = 0, profit = 0;
    for (size_t i = 0; i < load->item_count; i++) {
        const struct puzzle_item *item = &puzzle->items[load->items[i]];
        EXPECT(puzzle, item->profit.digits > 0);
        weight += steps_below(item->weight, sizes);
        profit += steps_below(item->profit, profits);
    }
    mkp_number capacity = puzzle->knapsacks[load->knapsack].capacity;
    EXPECT(puzzle, weight <= steps_below(capacity, sizes));
    EXPECT(puzzle, compare(load->weight, capacity) <= 0);
    EXPECT(puzzle, states(report, load->weight, weight, sizes));
    EXPECT(puzzle, states(report, load->profit, profit, profits));
    return profit;
}

static void expect_sound_packing(const struct puzzle *puzzle, const mkp_report *report) {
    int listed[MOST_ITEMS] = {0}, exponent = profit_exponent(puzzle);
    size_t index = 0, unpacked_count = 0;
    exact profit = 0;
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++)
        for (int copy = 0; copy < puzzle->knapsacks[knapsack].copies; copy++) {
            const mkp_load *load = mkp_report_load(report, index++);
            EXPECT(puzzle, load && load->knapsack == (size_t)knapsack);
            count_items(puzzle, load->items, load->item_count, listed);
            profit += expect_sound_load(puzzle, report, load);
        }
    EXPECT(puzzle, !mkp_report_load(report, index));
    const uint32_t *unpacked = mkp_report_unpacked(report, &unpacked_count);
    count_items(puzzle, unpacked, unpacked_count, listed);
    for (int i = 0; i < puzzle->item_count; i++)
        EXPECT(puzzle, listed[i] == puzzle->items[i].copies);
    mkp_number lower_bound = mkp_report_summary(report)->lower_bound;
    EXPECT(puzzle, states(report, lower_bound, profit, exponent));
    EXPECT(puzzle, steps_above(lower_bound, exponent) <= profit);
}

static void expect_order(const struct puzzle *puzzle, const mkp_report *report, mkp_method tighter,
                         mkp_method looser) {
    const mkp_bound *low = mkp_report_bound(report, tighter);
    const mkp_bound *high = mkp_report_bound(report, looser);
    if (!low || !high) return;
    EXPECT(puzzle, compare(low->value, high->value) <= 0);
    EXPECT(puzzle, compare(low->at_least, high->at_least) <= 0);
}

void expect_sound(const struct puzzle *puzzle, const mkp_report *report) {
    expect_sound_packing(puzzle, report);
    const mkp_summary *summary = mkp_report_summary(report);
    double upper = mkp_number_to_double(summary->upper_bound);
    double lower = mkp_number_to_double(summary->lower_bound);
    EXPECT(puzzle, compare(summary->lower_bound, summary->upper_bound) <= 0);
    EXPECT(puzzle, summary->optimal == (compare(summary->lower_bound, summary->upper_bound) == 0));
    EXPECT(puzzle, summary->optimal == (summary->gap == 0));
    EXPECT(puzzle, fabs(summary->gap * upper - (upper - lower)) <= 1e-14 * upper);
    for (int method = 0; method < METHODS; method++) {
        const mkp_bound *bound = mkp_report_bound(report, (mkp_method)method);
        if (!bound) continue;
        EXPECT(puzzle, compare(bound->at_least, bound->value) <= 0);
        EXPECT(puzzle, compare(summary->upper_bound, bound->value) <= 0);
    }
    expect_order(puzzle, report, MKP_COMBINED, MKP_SURROGATE);
    expect_order(puzzle, report, MKP_COMBINED, MKP_COLUMN_GENERATION);
    expect_order(puzzle, report, MKP_COLUMN_GENERATION, MKP_LAGRANGIAN);
    expect_order(puzzle, report, MKP_LAGRANGIAN, MKP_LINEAR);
    expect_order(puzzle, report, MKP_SURROGATE, MKP_LINEAR);
}

void expect_compatible(const struct puzzle *puzzle, const mkp_report *one,
                       const mkp_report *other) {
    const mkp_summary *first = mkp_report_summary(one), *second = mkp_report_summary(other);
    EXPECT(puzzle, compare(first->lower_bound, second->upper_bound) <= 0);
    EXPECT(puzzle, compare(second->lower_bound, first->upper_bound) <= 0);
    for (int method = 0; method < METHODS; method++) {
        const mkp_bound *left = mkp_report_bound(one, (mkp_method)method);
        const mkp_bound *right = mkp_report_bound(other, (mkp_method)method);
        if (!left || !right) continue;
        EXPECT(puzzle, compare(left->at_least, right->value) <= 0);
        EXPECT(puzzle, compare(right->at_least, left->value) <= 0);
    }
}

void expect_identical(const struct puzzle *puzzle, const mkp_report *one, const mkp_report *other) {
    const mkp_summary *first = mkp_report_summary(one), *second = mkp_report_summary(other);
    EXPECT(puzzle, compare(first->upper_bound, second->upper_bound) == 0);
    EXPECT(puzzle, first->stop_reason == second->stop_reason);
    for (int method = 0; method < METHODS; method++) {
        const mkp_bound *left = mkp_report_bound(one, (mkp_method)method);
        const mkp_bound *right = mkp_report_bound(other, (mkp_method)method);
        EXPECT(puzzle, !left == !right);
        if (!left) continue;
        EXPECT(puzzle, compare(left->value, right->value) == 0);
        EXPECT(puzzle, compare(left->at_least, right->at_least) == 0);
        EXPECT(puzzle, left->iterations == right->iterations && left->columns == right->columns);
    }
    for (size_t index = 0; mkp_report_load(one, index); index++) {
        const mkp_load *left = mkp_report_load(one, index), *right = mkp_report_load(other, index);
        EXPECT(puzzle, left->item_count == right->item_count);
        EXPECT(puzzle, !memcmp(left->items, right->items, left->item_count * sizeof(uint32_t)));
    }
    const mkp_number *left = mkp_report_certificate(one, NULL);
    const mkp_number *right = mkp_report_certificate(other, NULL);
    for (int i = 0; i < puzzle->item_count; i++) EXPECT(puzzle, compare(left[i], right[i]) == 0);
}

static void claim_packing(mkp_claim *claim, const mkp_report *report) {
    for (size_t index = 0; mkp_report_load(report, index); index++) {
        const mkp_load *load = mkp_report_load(report, index);
        assert_false(mkp_claim_load(claim, load->knapsack, load->items, load->item_count,
                                    &load->weight, &load->profit));
        assert_false(mkp_claim_uses(claim, index, load->uses, load->use_count,
                                    &(mkp_number){(int64_t)load->class_count, 0}));
    }
    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    assert_false(mkp_claim_unpacked(claim, unpacked, count));
    const mkp_summary *summary = mkp_report_summary(report);
    assert_false(
        mkp_claim_cost(claim, &summary->cost, &(mkp_number){(int64_t)summary->knapsacks_used, 0}));
    assert_false(
        mkp_claim_bounds(claim, &summary->lower_bound, &summary->upper_bound, summary->optimal));
}

mkp_claim *claim_of_items(int item_count, const mkp_report *report) {
    mkp_claim *claim = mkp_claim_new();
    mkp_outcome outcome = mkp_report_summary(report)->outcome;
    assert_false(mkp_claim_outcome(claim, outcome));
    if (outcome == MKP_PACKED) claim_packing(claim, report);
    mkp_number value;
    const mkp_number *multipliers = mkp_report_certificate(report, &value);
    assert_non_null(multipliers);
    assert_false(mkp_claim_certificate(claim, multipliers, (size_t)item_count, value));
    return claim;
}

mkp_claim *claim_of(const struct puzzle *puzzle, const mkp_report *report) {
    return claim_of_items(puzzle->item_count, report);
}

void expect_verified(const struct puzzle *puzzle, const mkp_report *report) {
    mkp_instance *instance = puzzle_instance(puzzle);
    mkp_claim *claim = claim_of(puzzle, report);
    mkp_options *options = patient_options();
    mkp_verdict *verdict = NULL;
    assert_int_equal(mkp_verify(instance, claim, options, &verdict), MKP_OK);
    const mkp_findings *findings = mkp_verdict_findings(verdict);
    EXPECT(puzzle, findings->certificate == MKP_CERTIFICATE_VERIFIED);
    EXPECT(puzzle, findings->fault_count == 0);
    EXPECT(puzzle, compare(findings->packing_profit, findings->certified_upper_bound) <= 0);
    mkp_verdict_free(verdict);
    mkp_options_free(options);
    mkp_claim_free(claim);
    mkp_instance_free(instance);
}
