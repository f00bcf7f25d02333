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

/* A knapsack that may take an item, and the item's numbers there. */
struct offer {
    int32_t knapsack;
    mkp_number profit, weight;
};

/* All zero for an entry without rules. Each list is sorted, and names nothing twice. */
struct item_rules {
    bool required, restricted; /* restricted: to the knapsacks of its offers */
    bool has_class;
    uint32_t class_number;
    int32_t offer_count, use_count, needed_count;
    struct offer *offers;
    mkp_amount *uses; /* all positive */
    int32_t *needed;  /* the items that it requires */
};

struct knapsack_rules {
    bool unlimited, has_max_items, has_max_classes;
    int32_t limit_count;
    int64_t max_items, max_classes;
    mkp_number cost;
    mkp_amount *limits;
};

struct mkp_instance {
    struct entries items, knapsacks;
    struct series profit, weight, capacity;

    /* For the first entries only; see entry_rules.h. */
    struct item_rules *item_rules;
    struct knapsack_rules *knapsack_rules;
    int32_t ruled_items, ruled_knapsacks;
};

static inline mkp_number series_at(const struct series *series, int32_t entry) {
    return (mkp_number){series->digits[entry], series->exponents[entry]};
}

static inline bool item_counts(const mkp_instance *instance, int32_t item) {
    return instance->profit.digits[item] > 0 && instance->items.quantity[item] > 0;
}

/* Makes a number normal, and checks its size. */
mkp_error instance_admit(mkp_number *number);

/* Negative if there is no knapsack. */
mkp_number instance_largest_capacity(const mkp_instance *instance);

static inline bool item_may_be_packed(const mkp_instance *instance, int32_t item,
                                      mkp_number largest_capacity) {
    return item_counts(instance, item) &&
           decimal_compare(series_at(&instance->weight, item), largest_capacity) <= 0;
}

#endif
