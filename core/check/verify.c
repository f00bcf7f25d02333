/* mkp_verify: compares a claim with the instance as sent, in exact decimals.
 *
 * This folder shares no solving code with the rest of the library, nor its scaling: only the
 * instance, decimal arithmetic and the budget.
 */
#include "check/audit.h"
#include "check/formula.h"
#include "check/grid.h"
#include "check/obedience.h"
#include "check/ruled_formula.h"
#include "support/options.h"

#include <stdlib.h>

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
    const struct knapsack_rules *rules = knapsack_rules_of(instance, (int32_t)knapsack);
    int32_t quantity = instance->knapsacks.quantity[knapsack];
    if (++audit->times_loaded[knapsack] > quantity && !rules->unlimited)
        fault(audit, MKP_FAULT_KNAPSACK_OVERUSED, index, whole(quantity));
    if (decimal_sum_compare(weight, series_at(&instance->capacity, (int32_t)knapsack)) > 0)
        fault(audit, MKP_FAULT_OVER_CAPACITY, index, in_full(weight, ROUND_UP));
    if (audit->claim->loads[index].list.count == 0) return;
    audit->knapsacks_used++;
    decimal_add(&audit->cost, rules->cost);
    decimal_subtract(&audit->objective, rules->cost);
}

/* The item's numbers in that load. Where it may not go, they are those that it was added with. */
static struct offer check_offer(struct audit *audit, size_t index, int32_t item) {
    const mkp_instance *instance = audit->instance;
    size_t knapsack = audit->claim->loads[index].knapsack;
    struct offer offer = {0, series_at(&instance->profit, item),
                          series_at(&instance->weight, item)};
    if (knapsack < (size_t)instance->knapsacks.count &&
        !item_offer(instance, item, (int32_t)knapsack, &offer))
        fault_with(audit, MKP_FAULT_NOT_ALLOWED, index, whole(0), (size_t)item);
    return offer;
}

static void check_load(struct audit *audit, size_t index) {
    const struct claimed_load *load = &audit->claim->loads[index];
    struct decimal_sum weight = {0}, profit = {0};
    for (size_t i = 0; i < load->list.count; i++) {
        uint32_t item = load->list.items[i];
        if (!count_item(audit, item, audit->times_packed)) continue;
        struct offer offer = check_offer(audit, index, (int32_t)item);
        decimal_add(&weight, offer.weight);
        decimal_add(&profit, offer.profit);
    }
    check_knapsack(audit, index, &weight);
    if (misstates(load->weight, &weight))
        fault(audit, MKP_FAULT_LOAD_WEIGHT, index, in_full(&weight, ROUND_UP));
    if (misstates(load->profit, &profit))
        fault(audit, MKP_FAULT_LOAD_PROFIT, index, in_full(&profit, ROUND_DOWN));
    decimal_add_sum(&audit->profit, &profit);
    decimal_add_sum(&audit->objective, &profit);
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

static void check_totals(struct audit *audit) {
    mkp_findings *findings = &audit->verdict->findings;
    findings->packing_profit = in_full(&audit->profit, ROUND_DOWN);
    findings->packing_cost = in_full(&audit->cost, ROUND_UP);
    findings->objective = in_full(&audit->objective, ROUND_DOWN);
    if (misstates(audit->claim->cost, &audit->cost))
        fault(audit, MKP_FAULT_COST, 0, findings->packing_cost);
    if (misstates(audit->claim->knapsacks_used,
                  &(struct decimal_sum){.whole = audit->knapsacks_used}))
        fault(audit, MKP_FAULT_KNAPSACKS_USED, 0, whole(audit->knapsacks_used));
}

static void check_summary(struct audit *audit) {
    struct figure lower = audit->claim->lower_bound, upper = audit->claim->upper_bound;
    mkp_number objective = audit->verdict->findings.objective;
    if (misstates(lower, &audit->objective)) fault(audit, MKP_FAULT_LOWER_BOUND, 0, objective);
    if (understates(upper, &audit->objective)) fault(audit, MKP_FAULT_UPPER_BOUND, 0, objective);
    bool gap = overstates(upper, &audit->objective) ||
               (lower.given && upper.given && decimal_compare(lower.number, upper.number) < 0);
    if (audit->claim->optimal && gap) fault(audit, MKP_FAULT_STATUS, 0, whole(0));
}

/* Unless something is required, packing nothing obeys every rule. */
static void check_no_packing(struct audit *audit) {
    const mkp_instance *instance = audit->instance;
    const mkp_claim *claim = audit->claim;
    bool any_required = false;
    for (int32_t item = 0; item < instance->items.count; item++)
        any_required |=
            item_rules_of(instance, item)->required && instance->items.quantity[item] > 0;
    if (claim->load_count > 0 || claim->lower_bound.given || claim->optimal)
        fault(audit, MKP_FAULT_OUTCOME, 0, whole(0));
    if (claim->outcome == MKP_INFEASIBLE && !any_required)
        fault(audit, MKP_FAULT_NOTHING_REQUIRED, 0, whole(0));
}

static bool multipliers_allowed(struct audit *audit) {
    const mkp_claim *claim = audit->claim;
    size_t faults_before = audit->verdict->findings.fault_count;
    int32_t item_count = audit->instance->items.count;
    if (claim->multiplier_count != (size_t)item_count)
        fault(audit, MKP_FAULT_MULTIPLIER_COUNT, 0, whole(item_count));
    else if (!audit->ruled)
        for (size_t item = 0; item < claim->multiplier_count; item++)
            if (claim->multipliers[item].digits < 0)
                fault(audit, MKP_FAULT_NEGATIVE_MULTIPLIER, item, whole(0));
    return audit->verdict->findings.fault_count == faults_before;
}

/* Every packing earns a whole number of steps of the grid of profits and costs. */
static mkp_number down_to_grid(const struct audit *audit, mkp_number value) {
    int exponent =
        audit->ruled ? objective_exponent(audit->instance) : audit->instance->profit.finest;
    if (value.exponent >= exponent) return value;
    return decimal_round(signed_steps(value, exponent, ROUND_DOWN), exponent, exponent, ROUND_DOWN);
}

static void draw_conclusions(struct audit *audit) {
    const mkp_claim *claim = audit->claim;
    mkp_findings *findings = &audit->verdict->findings;
    if (claim->outcome == MKP_INFEASIBLE) {
        findings->infeasibility_certified =
            findings->fault_count == 0 && claim->certificate_value.digits < 0;
        return;
    }
    findings->certified_upper_bound = down_to_grid(audit, claim->certificate_value);
    findings->optimality_certified =
        claim->outcome == MKP_PACKED && findings->fault_count == 0 &&
        decimal_sum_compare(&audit->objective, findings->certified_upper_bound) == 0;
}

static void check_certificate(struct audit *audit, struct budget *budget) {
    const mkp_claim *claim = audit->claim;
    mkp_findings *findings = &audit->verdict->findings;
    if (!multipliers_allowed(audit)) {
        findings->certificate = MKP_CERTIFICATE_REFUTED;
        return;
    }
    mkp_number value = claim->certificate_value, reached = {0};
    findings->certificate =
        audit->ruled
            ? ruled_formula_at_most(budget, audit->instance, claim->multipliers,
                                    claim->outcome == MKP_INFEASIBLE, value, &reached)
            : formula_at_most(budget, audit->instance, claim->multipliers, value, &reached);
    if (findings->certificate == MKP_CERTIFICATE_REFUTED)
        fault(audit, MKP_FAULT_CERTIFICATE_VALUE, 0, reached);
    if (findings->certificate == MKP_CERTIFICATE_VERIFIED) draw_conclusions(audit);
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
    check_rules_of_items(audit);
    check_totals(audit);
    check_summary(audit);
    free(counters);
    return check_rules_of_loads(audit);
}

mkp_error mkp_verify(const mkp_instance *instance, const mkp_claim *claim,
                     const mkp_options *options, mkp_verdict **verdict) {
    struct budget budget;
    options_start_budget(options_or_defaults(options), &budget);
    struct audit audit = {instance, claim, mkp_has_rules(instance),
                          .verdict = calloc(1, sizeof(mkp_verdict))};
    *verdict = NULL;
    if (!audit.verdict || (claim->outcome == MKP_PACKED && !check_packing(&audit))) {
        free(audit.verdict);
        return MKP_ERROR_MEMORY;
    }
    if (claim->outcome != MKP_PACKED) check_no_packing(&audit);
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
