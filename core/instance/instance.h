/* The instance as sent: normal decimals, in the order added.
 *
 * Every number is at most 2^53 in size. Over the entries that count (some copies and, for an item,
 * a positive profit) each series adds up to at most 2^62, even with every number rounded up.
 */
#ifndef MKP_INSTANCE_H
#define MKP_INSTANCE_H

#include "instance/decimal.h"

#define MAX_NUMBER (INT64_C(1) << 53)
#define MAX_TOTAL (INT64_C(1) << 62)

/* Digits lie apart from exponents, so that a series of integers is used in place. */
struct series {
    int64_t *digits;
    int16_t *exponents;
    int finest;    /* the lowest exponent of an entry that counts */
    int64_t total; /* of those entries, each rounded up */
};

struct entries {
    int32_t count, allocated;
    int32_t *quantity;
    int32_t total_quantity;
};

struct mkp_instance {
    struct entries items, knapsacks;
    struct series profit, weight, capacity;
};

static inline mkp_number series_at(const struct series *series, int32_t entry) {
    return (mkp_number){series->digits[entry], series->exponents[entry]};
}

static inline bool item_counts(const mkp_instance *instance, int32_t item) {
    return instance->profit.digits[item] > 0 && instance->items.quantity[item] > 0;
}

/* Negative if there is no knapsack. */
mkp_number instance_largest_capacity(const mkp_instance *instance);

static inline bool item_may_be_packed(const mkp_instance *instance, int32_t item,
                                      mkp_number largest_capacity) {
    return item_counts(instance, item) &&
           decimal_compare(series_at(&instance->weight, item), largest_capacity) <= 0;
}

#endif
