/* Validates each entry once, as it is added. */
#include "instance/instance.h"

#include <stdlib.h>

enum { MAX_COUNT = 1 << 30, FIRST_ALLOCATION = 32 };

const char *mkp_error_text(mkp_error error) {
    switch (error) {
    case MKP_OK:
        return "no error";
    case MKP_ERROR_MEMORY:
        return "too little memory for any answer";
    case MKP_ERROR_ARGUMENT:
        return "an unknown option, or a value outside its range";
    case MKP_ERROR_NEGATIVE:
        return "a weight, capacity or quantity is negative";
    case MKP_ERROR_NUMBER_TOO_LARGE:
        return "a number is beyond 2^53";
    case MKP_ERROR_TOTAL_TOO_LARGE:
        return "profits, weights or capacities add up to over 2^62";
    case MKP_ERROR_TOO_MANY:
        return "over 2^30 items or knapsacks, copies counted";
    case MKP_ERROR_INTERNAL:
        return "a result failed its final check and was withheld";
    }
    return "unknown error";
}

mkp_instance *mkp_instance_new(void) { return calloc(1, sizeof(mkp_instance)); }

static void series_free(struct series *series) {
    free(series->digits);
    free(series->exponents);
}

void mkp_instance_free(mkp_instance *instance) {
    if (!instance) return;
    for (int32_t item = 0; item < instance->ruled_items; item++) {
        free(instance->item_rules[item].offers);
        free(instance->item_rules[item].uses);
        free(instance->item_rules[item].needed);
    }
    for (int32_t knapsack = 0; knapsack < instance->ruled_knapsacks; knapsack++)
        free(instance->knapsack_rules[knapsack].limits);
    free(instance->item_rules);
    free(instance->knapsack_rules);
    series_free(&instance->profit);
    series_free(&instance->weight);
    series_free(&instance->capacity);
    free(instance->items.quantity);
    free(instance->knapsacks.quantity);
    free(instance);
}

static int64_t size_rounded_up(mkp_number number) {
    number.digits = llabs(number.digits);
    return number.exponent == 0 ? number.digits : (int64_t)decimal_steps(number, 0, ROUND_UP);
}

mkp_error instance_admit(mkp_number *number) {
    mkp_error error = decimal_normalize(number);
    if (error) return error;
    return size_rounded_up(*number) > MAX_NUMBER ? MKP_ERROR_NUMBER_TOO_LARGE : MKP_OK;
}

/* Also checks that the series can take that many more of it. */
static mkp_error admit_number(const struct series *series, mkp_number *number, int64_t counted) {
    mkp_error error = instance_admit(number);
    if (error) return error;
    wide total = series->total + (wide)size_rounded_up(*number) * counted;
    return total > MAX_TOTAL ? MKP_ERROR_TOTAL_TOO_LARGE : MKP_OK;
}

static mkp_error admit_entry(const struct entries *entries, mkp_number size, int64_t quantity) {
    if (size.digits < 0 || quantity < 0) return MKP_ERROR_NEGATIVE;
    if (entries->count == MAX_COUNT || quantity > MAX_COUNT - entries->total_quantity)
        return MKP_ERROR_TOO_MANY;
    return MKP_OK;
}

static bool series_grow(struct series *series, size_t count) {
    int64_t *digits = reallocarray(series->digits, count, sizeof *digits);
    if (!digits) return false;
    series->digits = digits;
    int16_t *exponents = reallocarray(series->exponents, count, sizeof *exponents);
    if (!exponents) return false;
    series->exponents = exponents;
    return true;
}

/* Makes room for one more entry in the one or two series that go with `entries`. */
static bool make_room(struct entries *entries, struct series *first, struct series *second) {
    if (entries->count < entries->allocated) return true;
    int32_t count = max32(2 * entries->allocated, FIRST_ALLOCATION);
    if (!series_grow(first, (size_t)count) || (second && !series_grow(second, (size_t)count)))
        return false;
    int32_t *quantity = reallocarray(entries->quantity, (size_t)count, sizeof *quantity);
    if (!quantity) return false;
    entries->quantity = quantity;
    entries->allocated = count;
    return true;
}

static void series_store(struct series *series, int32_t entry, mkp_number number, int64_t counted) {
    series->digits[entry] = number.digits;
    series->exponents[entry] = (int16_t)number.exponent;
    series->total += size_rounded_up(number) * counted;
    if (counted > 0) series->finest = min32(series->finest, number.exponent);
}

static void entries_append(struct entries *entries, int64_t quantity) {
    entries->quantity[entries->count++] = (int32_t)quantity;
    entries->total_quantity += (int32_t)quantity;
}

mkp_error mkp_add_item(mkp_instance *instance, mkp_number profit, mkp_number weight,
                       int64_t quantity) {
    int64_t counted = profit.digits > 0 ? quantity : 0;
    mkp_error error = admit_entry(&instance->items, weight, quantity);
    if (!error) error = admit_number(&instance->profit, &profit, counted);
    if (!error) error = admit_number(&instance->weight, &weight, counted);
    if (error) return error;
    if (!make_room(&instance->items, &instance->profit, &instance->weight)) return MKP_ERROR_MEMORY;
    series_store(&instance->profit, instance->items.count, profit, counted);
    series_store(&instance->weight, instance->items.count, weight, counted);
    entries_append(&instance->items, quantity);
    return MKP_OK;
}

mkp_error mkp_add_knapsack(mkp_instance *instance, mkp_number capacity, int64_t quantity) {
    mkp_error error = admit_entry(&instance->knapsacks, capacity, quantity);
    if (!error) error = admit_number(&instance->capacity, &capacity, quantity);
    if (error) return error;
    if (!make_room(&instance->knapsacks, &instance->capacity, NULL)) return MKP_ERROR_MEMORY;
    series_store(&instance->capacity, instance->knapsacks.count, capacity, quantity);
    entries_append(&instance->knapsacks, quantity);
    return MKP_OK;
}

mkp_number instance_largest_capacity(const mkp_instance *instance) {
    mkp_number largest = {-1, 0};
    for (int32_t entry = 0; entry < instance->knapsacks.count; entry++) {
        mkp_number capacity = series_at(&instance->capacity, entry);
        if (instance->knapsacks.quantity[entry] > 0 && decimal_compare(capacity, largest) > 0)
            largest = capacity;
    }
    return largest;
}
