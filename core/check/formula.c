/* Writes the formula as a sum of integer knapsacks.
 *
 * Numbers go on the finest grids that keep their totals within 62 bits, which nearly always hold
 * them exactly. Where they do not, rounding every number so as to raise the formula can still
 * verify a value, and rounding so as to lower it can still refute one.
 */
#include "check/formula.h"

#include "check/terms.h"

#include <stdlib.h>

/* Keeps any sum below the cap of decimal_steps, and any series' total within 128 bits. */
#define MAX_FORMULA ((wide)1 << 98)
#define MAX_ONE_NUMBER ((wide)1 << 96)

struct reading {
    const mkp_instance *instance;
    const mkp_number *multipliers;
    enum rounding gains, costs; /* for what raises the formula, and for what lowers it */
    int size_exponent, value_exponent;
};

static wide steps_of(mkp_number number, int exponent, enum rounding rounding) {
    wide steps = decimal_steps(number, exponent, rounding);
    return steps < MAX_ONE_NUMBER ? steps : MAX_ONE_NUMBER;
}

static wide weight_of(const struct reading *reading, int32_t item) {
    return steps_of(series_at(&reading->instance->weight, item), reading->size_exponent,
                    reading->costs);
}

static wide capacity_of(const struct reading *reading, int32_t knapsack) {
    return steps_of(series_at(&reading->instance->capacity, knapsack), reading->size_exponent,
                    reading->gains);
}

static wide price_of(const struct reading *reading, int32_t item) {
    return steps_of(reading->multipliers[item], reading->value_exponent, reading->gains);
}

static wide profit_of(const struct reading *reading, int32_t item) {
    return steps_of(series_at(&reading->instance->profit, item), reading->value_exponent,
                    reading->gains);
}

/* Profit less multiplier, or 0. */
static wide margin_of(const struct reading *reading, int32_t item) {
    wide margin = profit_of(reading, item) -
                  steps_of(reading->multipliers[item], reading->value_exponent, reading->costs);
    return margin > 0 ? margin : 0;
}

static wide larger(wide a, wide b) { return a > b ? a : b; }

/* How many digits the total has too many. */
static int excess_digits(wide total, wide limit) {
    int digits = 0;
    for (; total > limit; total /= 10) digits++;
    return digits;
}

static int size_excess(const struct reading *reading) {
    const mkp_instance *instance = reading->instance;
    wide weight = 0, capacity = 0;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (item_counts(instance, item))
            weight += weight_of(reading, item) * instance->items.quantity[item];
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++)
        capacity += capacity_of(reading, knapsack) * instance->knapsacks.quantity[knapsack];
    return excess_digits(larger(weight, capacity), MAX_TOTAL);
}

/* Weightless items enter no search, so they may add up to more. */
static int value_excess(const struct reading *reading) {
    const mkp_instance *instance = reading->instance;
    wide weighty = 0, weightless = 0;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (item_counts(instance, item))
            *(weight_of(reading, item) > 0 ? &weighty : &weightless) +=
                larger(profit_of(reading, item), price_of(reading, item)) *
                instance->items.quantity[item];
    return max32(excess_digits(weighty, MAX_TOTAL),
                 excess_digits(weightless, MAX_FORMULA / (instance->knapsacks.total_quantity + 8)));
}

/* True if the grids hold every number exactly. */
static bool choose_grids(struct budget *budget, struct reading *reading) {
    const mkp_instance *instance = reading->instance;
    int finest_size = min32(instance->weight.finest, instance->capacity.finest);
    int finest_value = instance->profit.finest;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (item_counts(instance, item))
            finest_value = min32(finest_value, reading->multipliers[item].exponent);

    reading->size_exponent = finest_size;
    reading->value_exponent = finest_value;
    for (int excess = 1; excess > 0 && !budget_poll(budget); reading->size_exponent += excess)
        excess = size_excess(reading);
    for (int excess = 1; excess > 0 && !budget_poll(budget); reading->value_exponent += excess)
        excess = value_excess(reading);
    return reading->size_exponent == finest_size && reading->value_exponent == finest_value;
}

/* Gives the family its items. Weightless ones are in every knapsack: their value is *always. */
static bool fill_family(struct budget *budget, const struct reading *reading,
                        wide (*value_of)(const struct reading *, int32_t), struct family *family,
                        wide *always) {
    const mkp_instance *instance = reading->instance;
    struct goods *goods = BUDGET_RAW(budget, struct goods, instance->items.count);
    if (!goods) return false;
    int64_t count = 0;
    for (int32_t item = 0; item < instance->items.count; item++) {
        if (!item_counts(instance, item)) continue;
        wide weight = weight_of(reading, item), value = value_of(reading, item);
        int32_t copies = instance->items.quantity[item];
        if (weight == 0)
            *always += value * copies;
        else if (value > 0)
            goods[count++] = (struct goods){{(int64_t)weight, (int64_t)value}, copies};
    }
    int64_t largest = family->term_count > 0 ? family->terms[family->term_count - 1].capacity : 0;
    return inventory_build(budget, goods, count, largest, &family->inventory);
}

static int by_capacity(const void *left, const void *right) {
    const struct term *first = left, *second = right;
    return (first->capacity > second->capacity) - (first->capacity < second->capacity);
}

/* One term for each capacity in `separate`, and one for their total in `pooled`. */
static bool list_terms(struct budget *budget, const struct reading *reading,
                       struct family *separate, struct family *pooled) {
    const struct entries *knapsacks = &reading->instance->knapsacks;
    struct term *terms = BUDGET_RAW(budget, struct term, (int64_t)knapsacks->count + 1);
    if (!terms) return false;
    *pooled = (struct family){.terms = terms, .term_count = 1};
    *pooled->terms = (struct term){.times = 1};
    *separate = (struct family){.terms = ++terms};

    size_t count = 0;
    for (int32_t knapsack = 0; knapsack < knapsacks->count; knapsack++) {
        if (knapsacks->quantity[knapsack] == 0) continue;
        terms[count] = (struct term){.capacity = (int64_t)capacity_of(reading, knapsack),
                                     .times = knapsacks->quantity[knapsack]};
        pooled->terms->capacity += terms[count].capacity * terms[count].times;
        count++;
    }
    qsort(terms, count, sizeof *terms, by_capacity);
    for (size_t i = 0; i < count; i++)
        if (i > 0 && terms[i].capacity == terms[separate->term_count - 1].capacity)
            terms[separate->term_count - 1].times += terms[i].times;
        else
            terms[separate->term_count++] = terms[i];
    return true;
}

static mkp_certificate_status judge(struct budget *budget, const struct reading *reading,
                                    mkp_number value, mkp_number *reached) {
    struct family families[FAMILY_COUNT];
    wide in_each = 0, always = 0, sum = 0;
    if (budget_stopped(budget) || !list_terms(budget, reading, &families[0], &families[1]) ||
        !fill_family(budget, reading, price_of, &families[0], &in_each) ||
        !fill_family(budget, reading, margin_of, &families[1], &always))
        return MKP_CERTIFICATE_UNDECIDED;
    always += in_each * reading->instance->knapsacks.total_quantity;

    int exponent = reading->value_exponent;
    wide limit = value.digits < 0 ? -1 : decimal_steps(value, exponent, ROUND_DOWN);
    mkp_certificate_status status = terms_at_most(budget, families, limit - always, &sum);
    for (sum += always; exponent > 0; exponent--) sum *= 10;
    *reached = decimal_round(sum, exponent, exponent, ROUND_DOWN);
    return status;
}

mkp_certificate_status formula_at_most(struct budget *budget, const mkp_instance *instance,
                                       const mkp_number *multipliers, mkp_number value,
                                       mkp_number *reached) {
    budget_mark mark = budget_take_mark(budget);
    struct reading raised = {instance, multipliers, .gains = ROUND_UP, .costs = ROUND_DOWN};
    bool exact = choose_grids(budget, &raised);
    mkp_certificate_status status = judge(budget, &raised, value, reached);
    budget_release(budget, mark);
    if (exact || status != MKP_CERTIFICATE_REFUTED) return status;

    struct reading lowered = {instance, multipliers, .gains = ROUND_DOWN, .costs = ROUND_UP};
    choose_grids(budget, &lowered);
    status = judge(budget, &lowered, value, reached);
    budget_release(budget, mark);
    return status == MKP_CERTIFICATE_REFUTED ? status : MKP_CERTIFICATE_UNDECIDED;
}
