/* Seeded knapsacks, and reference solvers that share nothing with the code under test. */
#include "samples.h"

#include <stdlib.h>

int64_t sample_between(uint64_t *seed, int64_t low, int64_t high) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    uint64_t mixed = (*seed ^ (*seed >> 29U)) * UINT64_C(0xD6E8FEB86659FD93);
    return low + (int64_t)(((wide)mixed * (high - low + 1)) >> 64);
}

static void *zeroed(int64_t count, size_t size) {
    void *memory = calloc((size_t)count + 1, size);
    if (!memory) abort();
    return memory;
}

static void draw(uint64_t *seed, struct recipe recipe, int64_t *value, int64_t *weight) {
    int64_t range = recipe.range, tenth = range / 10 + 1, scale = max64(recipe.value_scale, 1);
    int64_t base = sample_between(seed, 1, range), other = sample_between(seed, 1, range);
    int64_t noise = sample_between(seed, -tenth, tenth);
    *weight = base;
    switch (recipe.class) {
    case WEAKLY_CORRELATED:
        *value = max64(1, base + noise);
        break;
    case STRONGLY_CORRELATED:
        *value = base + tenth;
        break;
    case INVERSELY_CORRELATED:
        *value = base;
        *weight = base + tenth;
        break;
    case ALMOST_STRONGLY_CORRELATED:
        *value = base + tenth + noise / 50;
        break;
    case SUBSET_SUM:
    case ALMOST_SUBSET_SUM:
        *value = base;
        break;
    case COMMON_DIVISORS:
        *weight = (base / 6 + 1) * 6;
        *value = (*weight / 4 + 1) * 4;
        break;
    case SIMILAR_WEIGHTS:
        *weight = range - base / 10;
        *value = other;
        break;
    case MIXED_SIGNS:
        *value = base - other;
        break;
    case MIXED_MAGNITUDES:
        *weight = 1 + (base >> sample_between(seed, 0, 63 - __builtin_clzll((uint64_t)range)));
        *value = *weight + other % 20;
        break;
    case WEIGHT_PLUS_TEN:
        *value = base + 10;
        break;
    case CLUSTERED:
        *weight = (range >> sample_between(seed, 0, 8)) + range / 100 + 1 + base % 100;
        if (noise % 5 == 0) *weight = 1 + base % 100;
        *value = *weight - base % 100 + other % 100;
        break;
    default:
        *value = other;
    }
    *value *= scale;
    if (recipe.class == ALMOST_SUBSET_SUM) *value += other % 2;
}

struct sample sample_new(uint64_t *seed, struct recipe recipe) {
    int64_t *value = zeroed(recipe.count, sizeof *value);
    int64_t *weight = zeroed(recipe.count, sizeof *weight);
    int32_t *copies = zeroed(recipe.count, sizeof *copies);
    struct sample sample = {{recipe.count, value, weight, copies}, 0};
    for (int32_t item = 0; item < recipe.count; item++) {
        draw(seed, recipe, &value[item], &weight[item]);
        copies[item] =
            recipe.most_copies ? (int32_t)sample_between(seed, 0, recipe.most_copies) : 1;
        sample.total_weight += weight[item] * copies[item];
    }
    return sample;
}

void sample_free(struct sample *sample) {
    free((void *)sample->items.value);
    free((void *)sample->items.weight);
    free((void *)sample->items.copies);
}

int64_t sample_enumerate(const struct knapsack_items *items, int64_t capacity) {
    int32_t *taken = zeroed(items->count, sizeof *taken);
    int64_t best = 0, value = 0, weight = 0;
    for (int32_t item = 0; item < items->count;) {
        if (taken[item] < items->copies[item] && weight + items->weight[item] <= capacity) {
            taken[item]++;
            value += items->value[item];
            weight += items->weight[item];
            best = max64(best, value);
            item = 0;
        } else {
            value -= items->value[item] * taken[item];
            weight -= items->weight[item] * taken[item];
            taken[item++] = 0;
        }
    }
    free(taken);
    return best;
}

int64_t sample_tabulate(const struct knapsack_items *items, int64_t capacity) {
    int64_t *best = zeroed(capacity + 1, sizeof *best);
    for (int32_t item = 0; item < items->count; item++)
        for (int32_t copy = 0; copy < items->copies[item]; copy++)
            for (int64_t room = capacity; room >= items->weight[item]; room--)
                best[room] =
                    max64(best[room], best[room - items->weight[item]] + items->value[item]);
    int64_t optimum = best[capacity];
    free(best);
    return optimum;
}

struct sum {
    int64_t weight, value;
};

static int by_weight(const void *one, const void *other) {
    const struct sum *a = one, *b = other;
    return (a->weight > b->weight) - (a->weight < b->weight);
}

/* Every choice of copies among the items from `first` up to `end`, by rising weight. */
static struct sum *all_sums(const struct knapsack_items *items, int32_t first, int32_t end,
                            int64_t *count) {
    int64_t total = 1;
    for (int32_t item = first; item < end; item++) total *= items->copies[item] + 1;
    struct sum *sums = zeroed(total, sizeof *sums);
    *count = 1;
    for (int32_t item = first; item < end; item++)
        for (int64_t i = 0, more = *count * items->copies[item]; i < more; i++)
            sums[(*count)++] = (struct sum){sums[i].weight + items->weight[item],
                                            sums[i].value + items->value[item]};
    qsort(sums, (size_t)total, sizeof *sums, by_weight);
    return sums;
}

int64_t sample_meet(const struct knapsack_items *items, int64_t capacity) {
    int64_t one = 0, other = 0, other_count = 0, best = 0, best_other = 0;
    struct sum *ones = all_sums(items, 0, items->count / 2, &one);
    struct sum *others = all_sums(items, items->count / 2, items->count, &other_count);
    while (one-- > 0) {
        for (; other < other_count && ones[one].weight + others[other].weight <= capacity; other++)
            best_other = max64(best_other, others[other].value);
        if (other > 0) best = max64(best, ones[one].value + best_other);
    }
    free(ones);
    free(others);
    return best;
}

bool sample_answer_is_sound(const struct knapsack_items *items, int64_t capacity,
                            const struct knapsack_answer *answer) {
    bool *seen = zeroed(items->count, sizeof *seen), sound = true;
    int64_t value = 0, weight = 0;
    for (int32_t i = 0; i < answer->pick_count; i++) {
        struct pick pick = answer->picks[i];
        sound = pick.item >= 0 && pick.item < items->count && !seen[pick.item] && pick.copies > 0 &&
                pick.copies <= items->copies[pick.item] && items->value[pick.item] > 0;
        if (!sound) break;
        seen[pick.item] = true;
        value += items->value[pick.item] * pick.copies;
        weight += items->weight[pick.item] * pick.copies;
    }
    free(seen);
    return sound && weight <= capacity && value == answer->value && value <= answer->upper;
}
