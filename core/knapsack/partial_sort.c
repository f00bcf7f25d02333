/* Partial sorting by density. */
#include "knapsack/partial_sort.h"

#include <string.h>

enum { SHORT_RUN = 4, WORK_PER_COMPARISON = 3 };

static void cut_everywhere(struct partial_sort order, int64_t first, int64_t end) {
    memset(order.cut + first, 1, (size_t)(end - first) + 1);
}

void partial_sort_start(struct partial_sort order) {
    const struct bundle *at = order.bundles.at;
    int64_t count = order.bundles.count, sorted = 1;
    while (sorted < count && !bundle_is_denser(&at[sorted], &at[sorted - 1])) sorted++;
    memset(order.cut, sorted >= count, (size_t)count);
    order.cut[0] = order.cut[count] = 1;
}

int64_t partial_sort_run_end(struct partial_sort order, int64_t first) {
    const uint8_t *next = order.cut + first + 1;
    if (!*next) next = memchr(next, 1, (size_t)(order.bundles.count - first));
    return next - order.cut;
}

int64_t partial_sort_run_start(struct partial_sort order, int64_t end) {
    const uint8_t *previous = order.cut + end - 1;
    if (!*previous) previous = memrchr(order.cut, 1, (size_t)end);
    return previous - order.cut;
}

static void insertion_sort(struct bundle *at, int64_t first, int64_t end) {
    for (int64_t i = first + 1; i < end; i++) {
        struct bundle bundle = at[i];
        int64_t place = i;
        for (; place > first && bundle_is_denser(&bundle, &at[place - 1]); place--)
            at[place] = at[place - 1];
        at[place] = bundle;
    }
}

/* The median of three bundles at scattered places, so that no regular input makes for bad pivots.
 */
static struct bundle choose_pivot(const struct bundle *at, int64_t first, int64_t end) {
    const struct bundle *sample[3];
    uint64_t hash = (uint64_t)(first + 31 * end);
    for (int i = 0; i < 3; i++) {
        hash = (hash + 1) * UINT64_C(0x9E3779B97F4A7C15);
        sample[i] = at + first + (int64_t)(((wide)hash * (end - first)) >> 64);
    }
    bool falls = bundle_is_denser(sample[0], sample[1]);
    if (falls == bundle_is_denser(sample[1], sample[2])) return *sample[1];
    return falls == bundle_is_denser(sample[0], sample[2]) ? *sample[2] : *sample[0];
}

/* Brings the bundles denser than the pivot (or as dense) to the front, and returns where they end.
 * Swapping always is cheaper than a branch that cannot be predicted. */
static inline int64_t partition(struct bundle *at, int64_t first, int64_t end, struct bundle pivot,
                                bool or_as_dense) {
    int64_t boundary = first;
    for (int64_t i = first; i < end; i++) {
        bool in_front =
            or_as_dense ? !bundle_is_denser(&pivot, &at[i]) : bundle_is_denser(&at[i], &pivot);
        struct bundle bundle = at[i];
        at[i] = at[boundary];
        at[boundary] = bundle;
        boundary += in_front;
    }
    return boundary;
}

void partial_sort_refine(struct budget *budget, struct partial_sort order, int64_t first,
                         int64_t end) {
    struct bundle *at = order.bundles.at;
    budget_spend(budget, 40 + WORK_PER_COMPARISON * (end - first));
    if (end - first <= SHORT_RUN) {
        insertion_sort(at, first, end);
        cut_everywhere(order, first, end);
        return;
    }
    struct bundle pivot = choose_pivot(at, first, end);
    int64_t boundary = partition(at, first, end, pivot, false);
    order.cut[boundary] = 1;
    if (boundary == first) cut_everywhere(order, first, partition(at, first, end, pivot, true));
}

void partial_sort_extend_prefix(struct budget *budget, struct partial_sort order, int64_t capacity,
                                struct prefix *prefix) {
    const struct bundle *at = order.bundles.at;
    struct prefix fitting = *prefix;
    while (fitting.count < order.bundles.count) {
        int64_t end = partial_sort_run_end(order, fitting.count);
        struct prefix longer = fitting;
        for (; longer.count < end && longer.weight <= capacity; longer.count++) {
            longer.weight += at[longer.count].weight;
            longer.value += at[longer.count].value;
        }
        if (longer.weight <= capacity)
            fitting = longer;
        else if (end - fitting.count > 1)
            partial_sort_refine(budget, order, fitting.count, end);
        else
            break;
    }
    budget_spend(budget, fitting.count - prefix->count);
    *prefix = fitting;
}
