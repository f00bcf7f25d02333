/* Bounds on the number of copies, after Martello and Toth, close strongly correlated knapsacks.
 *
 * For sets of at most k copies and any price >= 0, or at least k and any price <= 0, the value is
 * at most price * k plus the fractional knapsack whose copies are each worth `price` less. That is
 * convex in the price. Floating point only proposes prices; each costs one selection, O(pieces).
 */
#include "knapsack/relaxation.h"

enum { MOST_PRICES = 24 };

struct relaxation relax_linear(struct prefix prefix, struct piece critical, int64_t capacity) {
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

static struct copy_count count_copies(struct pieces pieces, struct prefix prefix,
                                      int64_t capacity) {
    struct copy_count count = {0, 0};
    for (int64_t i = 0; i < prefix.count; i++) count.whole += pieces.at[i].copies;
    if (prefix.count == pieces.count) return count;
    const struct piece *critical = &pieces.at[prefix.count];
    int64_t spare = capacity - prefix.weight, weight = critical->weight / critical->copies;
    count.whole += spare / weight;
    count.fraction = (double)(spare % weight) / (double)weight;
    return count;
}

/* One side of the dichotomy. Its price is sign * toll, for a toll from 0 to top_toll. */
struct side {
    struct meter meter;
    struct pieces pieces;
    struct order scratch;
    int64_t capacity, copies, sign, top_toll;
};

/* The bound as a function of the toll, at one point. */
struct tangent {
    int64_t toll;
    wide whole;
    double fraction, slope;
    struct relaxation relaxation;
};

static struct tangent tangent_of(const struct side *side, int64_t toll, struct pieces priced,
                                 struct prefix prefix) {
    struct relaxation relaxation =
        relax_linear(prefix, critical_piece(priced, prefix), side->capacity);
    struct copy_count count = count_copies(priced, prefix, side->capacity);
    relaxation.copy_price = side->sign * toll;
    relaxation.scaled_bound += (wide)relaxation.copy_price * side->copies * relaxation.rate_weight;
    return (struct tangent){
        .toll = toll,
        .whole = relaxation.scaled_bound / relaxation.rate_weight,
        .fraction = (double)(relaxation.scaled_bound % relaxation.rate_weight) /
                    (double)relaxation.rate_weight,
        .slope = (double)side->sign * ((double)(side->copies - count.whole) - count.fraction),
        .relaxation = relaxation,
    };
}

static struct tangent evaluate(const struct side *side, int64_t toll) {
    struct order order = side->scratch;
    for (int64_t i = 0; i < side->pieces.count; i++) {
        struct piece piece = side->pieces.at[i];
        piece.value -= side->sign * toll * piece.copies;
        order.pieces.at[order.pieces.count] = piece;
        order.pieces.count += piece.value > 0;
    }
    struct prefix prefix = {0};
    order_start(order);
    order_extend_prefix(side->meter.budget, order, side->capacity, &prefix);
    return tangent_of(side, toll, order.pieces, prefix);
}

static double rise(const struct tangent *from, const struct tangent *to) {
    return (double)(to->whole - from->whole) + (to->fraction - from->fraction);
}

/* The toll nearest to where a falling and a rising tangent cross, strictly between theirs. */
static int64_t crossing(const struct tangent *low, const struct tangent *high) {
    int64_t span = high->toll - low->toll;
    double offset = (high->slope * (double)span - rise(low, high)) / (high->slope - low->slope);
    if (offset < 1) return low->toll + 1;
    if (offset >= (double)span) return high->toll - 1;
    return low->toll + min64((int64_t)(offset + 0.5), span - 1);
}

static struct relaxation minimise(const struct side *side, struct tangent low, int64_t goal) {
    struct tangent best = low, high = low;
    int64_t toll = side->top_toll;
    for (int tries = 0; tries < MOST_PRICES && low.slope < 0 && best.whole >= goal; tries++) {
        if (meter_spend(side->meter, 3 * side->pieces.count)) break;
        struct tangent next = evaluate(side, toll);
        if (rise(&best, &next) < 0) best = next;
        *(next.slope > 0 ? &high : &low) = next;
        if (high.toll - low.toll < 2) break;
        toll = crossing(&low, &high);
    }
    return best.relaxation;
}

void relax_cardinality(struct meter meter, struct pieces pieces, struct prefix prefix,
                       int64_t capacity, int64_t goal, struct relaxation sides[2]) {
    if (!meter_has_room(meter, pieces.count, sizeof(struct piece) + 1)) return;
    budget_mark mark = budget_take_mark(meter.budget);
    struct side side = {.meter = meter, .pieces = pieces, .capacity = capacity};
    side.scratch.pieces.at = BUDGET_RAW(meter.budget, struct piece, pieces.count);
    side.scratch.cut = BUDGET_RAW(meter.budget, uint8_t, pieces.count + 1);
    int64_t all_copies = 1;
    for (int64_t i = 0; i < pieces.count; i++) all_copies += pieces.at[i].copies;
    side.top_toll = (INT64_C(1) << 62) / all_copies; /* priced values still add up below 2^63 */

    int64_t copies = count_copies(pieces, prefix, capacity).whole;
    for (int more = 0; more < 2 && side.scratch.pieces.at && side.scratch.cut; more++) {
        side.copies = copies + more;
        side.sign = more ? -1 : 1;
        sides[more] = minimise(&side, tangent_of(&side, 0, pieces, prefix), goal);
    }
    budget_release(meter.budget, mark);
}
