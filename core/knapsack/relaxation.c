/* Bounds on the number of copies, after Martello and Toth, close strongly correlated knapsacks.
 *
 * For sets of at most k copies and any multiplier >= 0, or at least k and any multiplier <= 0, the
 * value is at most multiplier * k plus the fractional knapsack whose copies are each worth
 * `multiplier` less. That is convex in the multiplier. Floating point only proposes multipliers;
 * each costs one selection, O(bundles).
 */
#include "knapsack/relaxation.h"

struct relaxation relax_linear(struct prefix prefix, struct bundle critical, int64_t capacity) {
    return (struct relaxation){
        .rate_value = critical.value,
        .rate_weight = critical.weight,
        .scaled_bound = (wide)prefix.value * critical.weight +
                        (wide)(capacity - prefix.weight) * critical.value,
    };
}

/* The copies in a fractional solution. */
struct copy_count {
    int64_t whole;
    double fraction;
};

static struct copy_count count_copies(struct bundles bundles, struct prefix prefix,
                                      int64_t capacity) {
    struct copy_count count = {0, 0};
    for (int64_t i = 0; i < prefix.count; i++) count.whole += bundles.at[i].copies;
    if (prefix.count == bundles.count) return count;
    const struct bundle *critical = &bundles.at[prefix.count];
    int64_t spare = capacity - prefix.weight, weight = critical->weight / critical->copies;
    count.whole += spare / weight;
    count.fraction = (double)(spare % weight) / (double)weight;
    return count;
}

/* One side of the dichotomy. Its multiplier is sign * size, for a size from 0 to top_multiplier. */
struct side {
    struct meter meter;
    struct bundles bundles;
    struct partial_sort scratch;
    int64_t capacity, copies, sign, top_multiplier;
};

/* The bound as a function of the size, at one point. */
struct tangent {
    int64_t multiplier;
    wide whole;
    double fraction, slope;
    struct relaxation relaxation;
};

static struct tangent tangent_of(const struct side *side, int64_t multiplier, struct bundles priced,
                                 struct prefix prefix) {
    struct relaxation relaxation =
        relax_linear(prefix, critical_bundle(priced, prefix), side->capacity);
    struct copy_count count = count_copies(priced, prefix, side->capacity);
    relaxation.count_multiplier = side->sign * multiplier;
    relaxation.scaled_bound +=
        (wide)relaxation.count_multiplier * side->copies * relaxation.rate_weight;
    return (struct tangent){
        .multiplier = multiplier,
        .whole = relaxation.scaled_bound / relaxation.rate_weight,
        .fraction = (double)(relaxation.scaled_bound % relaxation.rate_weight) /
                    (double)relaxation.rate_weight,
        .slope = (double)side->sign * ((double)(side->copies - count.whole) - count.fraction),
        .relaxation = relaxation,
    };
}

static struct tangent evaluate(const struct side *side, int64_t multiplier) {
    struct partial_sort order = side->scratch;
    for (int64_t i = 0; i < side->bundles.count; i++) {
        struct bundle bundle = side->bundles.at[i];
        bundle.value -= side->sign * multiplier * bundle.copies;
        order.bundles.at[order.bundles.count] = bundle;
        order.bundles.count += bundle.value > 0;
    }
    struct prefix prefix = {0};
    partial_sort_start(order);
    partial_sort_extend_prefix(side->meter.budget, order, side->capacity, &prefix);
    return tangent_of(side, multiplier, order.bundles, prefix);
}

static double rise(const struct tangent *from, const struct tangent *to) {
    return (double)(to->whole - from->whole) + (to->fraction - from->fraction);
}

/* The size nearest to where a falling and a rising tangent cross, strictly between theirs. */
static int64_t crossing(const struct tangent *low, const struct tangent *high) {
    int64_t span = high->multiplier - low->multiplier;
    double offset = (high->slope * (double)span - rise(low, high)) / (high->slope - low->slope);
    if (offset < 1) return low->multiplier + 1;
    if (offset >= (double)span) return high->multiplier - 1;
    return low->multiplier + min64((int64_t)(offset + 0.5), span - 1);
}

static struct relaxation minimise(const struct side *side, struct tangent low, int64_t goal) {
    struct tangent best = low, high = low;
    int64_t multiplier = side->top_multiplier;
    for (int tries = 0;
         tries < tuning.cardinality_evaluations && low.slope < 0 && best.whole >= goal; tries++) {
        if (meter_spend(side->meter, 3 * side->bundles.count)) break;
        struct tangent next = evaluate(side, multiplier);
        if (rise(&best, &next) < 0) best = next;
        *(next.slope > 0 ? &high : &low) = next;
        if (high.multiplier - low.multiplier < 2) break;
        multiplier = crossing(&low, &high);
    }
    return best.relaxation;
}

void relax_cardinality(struct meter meter, struct bundles bundles, struct prefix prefix,
                       int64_t capacity, int64_t goal, struct relaxation sides[2]) {
    if (!meter_has_room(meter, bundles.count, sizeof(struct bundle) + 1)) return;
    budget_mark mark = budget_take_mark(meter.budget);
    struct side side = {.meter = meter, .bundles = bundles, .capacity = capacity};
    side.scratch.bundles.at = BUDGET_RAW(meter.budget, struct bundle, bundles.count);
    side.scratch.cut = BUDGET_RAW(meter.budget, uint8_t, bundles.count + 1);
    int64_t all_copies = 1;
    for (int64_t i = 0; i < bundles.count; i++) all_copies += bundles.at[i].copies;
    side.top_multiplier =
        (INT64_C(1) << 62) / all_copies; /* priced values still add up below 2^63 */

    int64_t copies = count_copies(bundles, prefix, capacity).whole;
    for (int more = 0; more < 2 && side.scratch.bundles.at && side.scratch.cut; more++) {
        side.copies = copies + more;
        side.sign = more ? -1 : 1;
        sides[more] = minimise(&side, tangent_of(&side, 0, bundles, prefix), goal);
    }
    budget_release(meter.budget, mark);
}
