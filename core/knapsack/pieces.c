/* Bundles items into pieces. */
#include "knapsack/pieces.h"

static int32_t useful_copies(const struct knapsack_items *items, int32_t item, int64_t capacity) {
    int32_t copies = items->copies[item];
    int64_t weight = items->weight[item];
    if (copies > 1) copies = (int32_t)min64(copies, capacity / weight);
    return copies * ((items->value[item] > 0) & (weight <= capacity));
}

/* One piece an item, and one more for each further binary digit of its copies. */
static int64_t most_pieces(const struct knapsack_items *items, int64_t capacity) {
    int64_t count = items->count;
    for (int32_t item = 0; item < items->count; item++)
        if (items->copies[item] > 1)
            count += 31 - __builtin_clz((unsigned)useful_copies(items, item, capacity) | 1U);
    return count;
}

static struct piece bundle(const struct knapsack_items *items, int32_t item, int32_t copies) {
    return (struct piece){items->value[item] * copies, items->weight[item] * copies, item, copies};
}

bool pieces_from_items(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                       struct pieces *pieces) {
    struct piece *at = BUDGET_RAW(budget, struct piece, most_pieces(items, capacity));
    if (!at) return false;
    int64_t count = 0;
    for (int32_t item = 0; item < items->count; item++) {
        int32_t copies = useful_copies(items, item, capacity);
        for (int32_t size = 1; copies > size; size *= 2) {
            at[count++] = bundle(items, item, size);
            copies -= size;
        }
        at[count] = bundle(items, item, copies);
        count += copies > 0; /* no branch: which items are useless is unpredictable */
    }
    *pieces = (struct pieces){at, count};
    budget_spend(budget, 400 + 4 * (int64_t)items->count);
    return true;
}

int64_t pieces_weight_step(struct pieces pieces) {
    int64_t step = 0;
    for (int64_t i = 0; i < pieces.count && step != 1; i++) step = gcd64(pieces.at[i].weight, step);
    return max64(step, 1);
}

int64_t pieces_value_step(struct pieces pieces) {
    int64_t step = 0;
    for (int64_t i = 0; i < pieces.count && step != 1; i++) step = gcd64(pieces.at[i].value, step);
    return max64(step, 1);
}
