/* mkp_verify: compares a claim with the instance as sent, in exact decimals.
 *
 * This folder shares no solving code with the rest of the library, nor its scaling: only the
 * instance, decimal arithmetic and the budget.
 */
#include "check/claim.h"
#include "check/formula.h"
#include "support/options.h"

#include <stdlib.h>

enum { FAULTS_KEPT = 100 };

struct mkp_verdict {
    mkp_findings findings;
    mkp_fault faults[FAULTS_KEPT];
};

struct audit {
    const mkp_instance *instance;
    const mkp_claim *claim;
    mkp_verdict *verdict;
    int64_t *times_packed, *times_unpacked; /* for each item */
    int64_t *times_loaded;                  /* for each knapsack */
    struct decimal_sum profit;
};

static void fault(struct audit *audit, mkp_fault_kind kind, size_t index, mkp_number actual) {
    size_t place = audit->verdict->findings.fault_count++;
    if (place < FAULTS_KEPT) audit->verdict->faults[place] = (mkp_fault){kind, index, actual};
}

static mkp_number whole(int64_t number) { return (mkp_number){number, 0}; }

static mkp_number in_full(const struct decimal_sum *sum, enum rounding rounding) {
    return decimal_sum_round(sum, -MAX_PLACES, rounding);
}

/* A total with a fraction and over 15 significant digits may be stated rounded to 15. */
static bool understates(struct figure figure, const struct decimal_sum *total) {
    return figure.given &&
           decimal_compare(figure.number, decimal_sum_round(total, 0, ROUND_DOWN)) < 0;
}

static bool overstates(struct figure figure, const struct decimal_sum *total) {
    return figure.given &&
           decimal_compare(figure.number, decimal_sum_round(total, 0, ROUND_UP)) > 0;
}

static bool misstates(struct figure figure, const struct decimal_sum *total) {
    return understates(figure, total) || overstates(figure, total);
}

/* False, with a fault, if there is no such item. */
static bool count_item(struct audit *audit, uint32_t item, int64_t *times) {
    bool known = item < (uint32_t)audit->instance->items.count;
    if (known)
        times[item]++;
    else
        fault(audit, MKP_FAULT_UNKNOWN_ITEM, item, whole(0));
    return known;
}

static void check_knapsack(struct audit *audit, size_t index, const struct decimal_sum *weight) {
    const mkp_instance *instance = audit->instance;
    size_t knapsack = audit->claim->loads[index].knapsack;
    if (knapsack >= (size_t)instance->knapsacks.count) {
        fault(audit, MKP_FAULT_UNKNOWN_KNAPSACK, index, whole(0));
        return;
    }
    int32_t quantity = instance->knapsacks.quantity[knapsack];
    if (++audit->times_loaded[knapsack] > quantity)
        fault(audit, MKP_FAULT_KNAPSACK_OVERUSED, index, whole(quantity));
    if (decimal_sum_compare(weight, series_at(&instance->capacity, (int32_t)knapsack)) > 0)
        fault(audit, MKP_FAULT_OVER_CAPACITY, index, in_full(weight, ROUND_UP));
}

static void check_load(struct audit *audit, size_t index) {
    const struct claimed_load *load = &audit->claim->loads[index];
    struct decimal_sum weight = {0}, profit = {0};
    for (size_t i = 0; i < load->list.count; i++) {
        uint32_t item = load->list.items[i];
        if (!count_item(audit, item, audit->times_packed)) continue;
        decimal_add(&weight, series_at(&audit->instance->weight, (int32_t)item));
        decimal_add(&profit, series_at(&audit->instance->profit, (int32_t)item));
    }
    check_knapsack(audit, index, &weight);
    if (misstates(load->weight, &weight))
        fault(audit, MKP_FAULT_LOAD_WEIGHT, index, in_full(&weight, ROUND_UP));
    if (misstates(load->profit, &profit))
        fault(audit, MKP_FAULT_LOAD_PROFIT, index, in_full(&profit, ROUND_DOWN));
    decimal_add_sum(&audit->profit, &profit);
}

static void check_copies(struct audit *audit) {
    const struct item_list *unpacked = &audit->claim->unpacked;
    const struct entries *items = &audit->instance->items;
    for (size_t i = 0; i < unpacked->count; i++)
        count_item(audit, unpacked->items[i], audit->times_unpacked);
    for (size_t item = 0; item < (size_t)items->count; item++) {
        int64_t left = items->quantity[item] - audit->times_packed[item];
        if (left < 0)
            fault(audit, MKP_FAULT_ITEM_OVERUSED, item, whole(audit->times_packed[item]));
        else if (unpacked->items && audit->times_unpacked[item] != left)
            fault(audit, MKP_FAULT_UNPACKED, item, whole(left));
    }
}

static void check_summary(struct audit *audit) {
    struct figure lower = audit->claim->lower_bound, upper = audit->claim->upper_bound;
    mkp_number profit = in_full(&audit->profit, ROUND_DOWN);
    audit->verdict->findings.packing_profit = profit;
    if (misstates(lower, &audit->profit)) fault(audit, MKP_FAULT_LOWER_BOUND, 0, profit);
    if (understates(upper, &audit->profit)) fault(audit, MKP_FAULT_UPPER_BOUND, 0, profit);
    bool gap = overstates(upper, &audit->profit) ||
               (lower.given && upper.given && decimal_compare(lower.number, upper.number) < 0);
    if (audit->claim->optimal && gap) fault(audit, MKP_FAULT_STATUS, 0, whole(0));
}

static bool multipliers_allowed(struct audit *audit) {
    const mkp_claim *claim = audit->claim;
    size_t faults_before = audit->verdict->findings.fault_count;
    int32_t item_count = audit->instance->items.count;
    if (claim->multiplier_count != (size_t)item_count)
        fault(audit, MKP_FAULT_MULTIPLIER_COUNT, 0, whole(item_count));
    else
        for (size_t item = 0; item < claim->multiplier_count; item++)
            if (claim->multipliers[item].digits < 0)
                fault(audit, MKP_FAULT_NEGATIVE_MULTIPLIER, item, whole(0));
    return audit->verdict->findings.fault_count == faults_before;
}

/* Every packing earns a whole number of steps of the profits' grid. */
static mkp_number down_to_grid(mkp_number value, int exponent) {
    if (value.exponent >= exponent) return value;
    return decimal_round(decimal_steps(value, exponent, ROUND_DOWN), exponent, exponent,
                         ROUND_DOWN);
}

static void check_certificate(struct audit *audit, struct budget *budget) {
    const mkp_claim *claim = audit->claim;
    mkp_findings *findings = &audit->verdict->findings;
    if (!multipliers_allowed(audit)) {
        findings->certificate = MKP_CERTIFICATE_REFUTED;
        return;
    }
    mkp_number reached = {0};
    findings->certificate = formula_at_most(budget, audit->instance, claim->multipliers,
                                            claim->certificate_value, &reached);
    if (findings->certificate == MKP_CERTIFICATE_REFUTED)
        fault(audit, MKP_FAULT_CERTIFICATE_VALUE, 0, reached);
    if (findings->certificate != MKP_CERTIFICATE_VERIFIED) return;
    findings->certified_upper_bound =
        down_to_grid(claim->certificate_value, audit->instance->profit.finest);
    findings->optimality_certified =
        findings->fault_count == 0 &&
        decimal_sum_compare(&audit->profit, findings->certified_upper_bound) == 0;
}

/* False when out of memory. */
static bool check_packing(struct audit *audit) {
    size_t items = (size_t)audit->instance->items.count;
    size_t knapsacks = (size_t)audit->instance->knapsacks.count;
    int64_t *counters = calloc(2 * items + knapsacks + 1, sizeof *counters);
    if (!counters) return false;
    audit->times_packed = counters;
    audit->times_unpacked = counters + items;
    audit->times_loaded = counters + 2 * items;
    for (size_t load = 0; load < audit->claim->load_count; load++) check_load(audit, load);
    check_copies(audit);
    check_summary(audit);
    free(counters);
    return true;
}

mkp_error mkp_verify(const mkp_instance *instance, const mkp_claim *claim,
                     const mkp_options *options, mkp_verdict **verdict) {
    struct budget budget;
    options_start_budget(options_or_defaults(options), &budget);
    struct audit audit = {instance, claim, .verdict = calloc(1, sizeof(mkp_verdict))};
    *verdict = NULL;
    if (!audit.verdict || !check_packing(&audit)) {
        free(audit.verdict);
        return MKP_ERROR_MEMORY;
    }
    if (claim->multipliers) check_certificate(&audit, &budget);
    *verdict = audit.verdict;
    return MKP_OK;
}

void mkp_verdict_free(mkp_verdict *verdict) { free(verdict); }

const mkp_findings *mkp_verdict_findings(const mkp_verdict *verdict) { return &verdict->findings; }

const mkp_fault *mkp_verdict_fault(const mkp_verdict *verdict, size_t index) {
    bool kept = index < verdict->findings.fault_count && index < FAULTS_KEPT;
    return kept ? &verdict->faults[index] : NULL;
}
