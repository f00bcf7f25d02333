/* Bundles items into bundles. */
#include "knapsack/bundles.h"

static int32_t useful_copies(const struct knapsack_items *items, int32_t item, int64_t capacity) {
    int32_t copies = items->copies[item];
    int64_t weight = items->weight[item];
    if (copies > 1) copies = (int32_t)min64(copies, capacity / weight);
    return copies * ((items->value[item] > 0) & (weight <= capacity));
}

/* One bundle an item, and one more for each further binary digit of its copies. */
static int64_t most_bundles(const struct knapsack_items *items, int64_t capacity) {
    int64_t count = items->count;
    for (int32_t item = 0; item < items->count; item++)
        if (items->copies[item] > 1)
            count += 31 - __builtin_clz((unsigned)useful_copies(items, item, capacity) | 1U);
    return count;
}

static struct bundle bundle_of(const struct knapsack_items *items, int32_t item, int32_t copies) {
    return (struct bundle){items->value[item] * copies, items->weight[item] * copies, item, copies};
}

bool bundles_from_items(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                        struct bundles *bundles) {
    struct bundle *at = BUDGET_RAW(budget, struct bundle, most_bundles(items, capacity));
    if (!at) return false;
    int64_t count = 0;
    for (int32_t item = 0; item < items->count; item++) {
        int32_t copies = useful_copies(items, item, capacity);
        for (int32_t size = 1; copies > size; size *= 2) {
            at[count++] = bundle_of(items, item, size);
            copies -= size;
        }
        at[count] = bundle_of(items, item, copies);
        count += copies > 0; /* no branch: which items are useless is unpredictable */
    }
    *bundles = (struct bundles){at, count};
    budget_spend(budget, 400 + 4 * (int64_t)items->count);
    return true;
}

int64_t bundles_weight_step(struct bundles bundles) {
    int64_t step = 0;
    for (int64_t i = 0; i < bundles.count && step != 1; i++)
        step = gcd64(bundles.at[i].weight, step);
    return max64(step, 1);
}

int64_t bundles_value_step(struct bundles bundles) {
    int64_t step = 0;
    for (int64_t i = 0; i < bundles.count && step != 1; i++)
        step = gcd64(bundles.at[i].value, step);
    return max64(step, 1);
}
