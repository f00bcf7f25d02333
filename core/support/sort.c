/* A radix sort on the leading bits of a key, repeated within each run that those bits leave tied.
 *
 * The key of a ratio is its quotient as a double. Division rounds correctly, so unequal keys are in
 * the right order; equal keys are told apart by cross-multiplying.
 */
#include "support/sort.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 24, MAX_DIGIT_BITS = 12, KEY_SHIFT = 32 };

struct ordering {
    enum { FALLING_RATIO, FALLING_WEIGHT, RISING_WEIGHT } by;
    const int64_t *profit, *weight;
};

static inline uint64_t key_of(const struct ordering *ordering, sort_slot slot) {
    int64_t weight = ordering->weight[sort_entry(slot)];
    if (ordering->by == RISING_WEIGHT) return (uint64_t)weight;
    if (ordering->by == FALLING_WEIGHT) return ~(uint64_t)weight;
    union {
        double value;
        uint64_t bits;
    } ratio = {.value = (double)ordering->profit[sort_entry(slot)] / (double)weight};
    return ~ratio.bits;
}

/* Positive when the first has the higher ratio. */
static inline wide ratio_lead(const struct ordering *ordering, int32_t first, int32_t second) {
    return (wide)ordering->profit[first] * ordering->weight[second] -
           (wide)ordering->profit[second] * ordering->weight[first];
}

static inline bool precedes(const struct ordering *ordering, sort_slot left, sort_slot right) {
    int32_t first = sort_entry(left), second = sort_entry(right);
    wide lead = ordering->by == FALLING_RATIO ? ratio_lead(ordering, first, second) : 0;
    if (lead != 0) return lead > 0;
    int64_t heavier = ordering->weight[first] - ordering->weight[second];
    if (heavier == 0) return first < second;
    return (heavier < 0) == (ordering->by == RISING_WEIGHT);
}

static void insertion_sort(const struct ordering *ordering, sort_slot *slots, int32_t count) {
    for (int32_t next = 1; next < count; next++) {
        sort_slot slot = slots[next];
        int32_t place = next;
        for (; place > 0 && precedes(ordering, slot, slots[place - 1]); place--)
            slots[place] = slots[place - 1];
        slots[place] = slot;
    }
}

static int compare_slots(const void *left, const void *right, void *ordering) {
    sort_slot first = *(const sort_slot *)left, second = *(const sort_slot *)right;
    return precedes(ordering, second, first) - precedes(ordering, first, second);
}

static int bit_length(uint64_t value) { return 64 - __builtin_clzll(value | 1); }

static void radix_pass(const sort_slot *from, sort_slot *to, int32_t count, int shift, int bits) {
    int32_t place[1 << MAX_DIGIT_BITS];
    uint64_t mask = (UINT64_C(1) << bits) - 1;
    memset(place, 0, sizeof *place << bits);
    for (int32_t i = 0; i < count; i++) place[from[i] >> shift & mask]++;
    int32_t before = 0;
    for (uint64_t digit = 0; digit <= mask; digit++) {
        int32_t size = place[digit];
        place[digit] = before;
        before += size;
    }
    for (int32_t i = 0; i < count; i++) to[place[from[i] >> shift & mask]++] = from[i];
}

/* Leaves those bits in the slots' high halves. False, with nothing done, if all keys are equal. */
static bool sort_leading_bits(const struct ordering *ordering, sort_slot *slots, sort_slot *spare,
                              int32_t count) {
    uint64_t least = UINT64_MAX, most = 0;
    for (int32_t i = 0; i < count; i++) {
        uint64_t key = spare[i] = key_of(ordering, slots[i]);
        least = key < least ? key : least;
        most = key > most ? key : most;
    }
    if (least == most) return false;

    int digit_bits = min32(bit_length((uint64_t)count) / 2 + 3, MAX_DIGIT_BITS);
    int dropped = max32(bit_length(most - least) - 2 * digit_bits, 0);
    for (int32_t i = 0; i < count; i++)
        slots[i] = (spare[i] - least) >> dropped << KEY_SHIFT | (uint64_t)sort_entry(slots[i]);
    radix_pass(slots, spare, count, KEY_SHIFT, digit_bits);
    radix_pass(spare, slots, count, KEY_SHIFT + digit_bits, digit_bits);
    return true;
}

static bool ratios_equal(const struct ordering *ordering, const sort_slot *slots, int32_t count) {
    for (int32_t i = 1; i < count; i++)
        if (ratio_lead(ordering, sort_entry(slots[0]), sort_entry(slots[i])) != 0) return false;
    return true;
}

/* Each level settles at least ten bits of a key, so the recursion is shallow. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void sort(struct ordering *ordering, sort_slot *slots, sort_slot *spare, int32_t count) {
    if (count <= SHORT_RUN) {
        insertion_sort(ordering, slots, count);
    } else if (sort_leading_bits(ordering, slots, spare, count)) {
        for (int32_t start = 0, end = 1, fetched = 0; start < count; start = end++) {
            while (end < count && slots[end] >> KEY_SHIFT == slots[start] >> KEY_SHIFT) end++;
            for (; fetched < min32(end + PREFETCH_DISTANCE, count); fetched++) {
                int32_t ahead = sort_entry(slots[fetched]);
                __builtin_prefetch(&ordering->weight[ahead]);
                if (ordering->profit) __builtin_prefetch(&ordering->profit[ahead]);
            }
            if (end - start > 1) sort(ordering, slots + start, spare, end - start);
        }
    } else if (ordering->by == FALLING_RATIO) {
        struct ordering by_weight = {.by = FALLING_WEIGHT, .weight = ordering->weight};
        if (ratios_equal(ordering, slots, count))
            sort(&by_weight, slots, spare, count);
        else
            qsort_r(slots, (size_t)count, sizeof *slots, compare_slots, ordering);
    }
}

void sort_by_ratio(sort_slot *slots, sort_slot *spare, int32_t count, const int64_t *profit,
                   const int64_t *weight) {
    sort(&(struct ordering){FALLING_RATIO, profit, weight}, slots, spare, count);
}

void sort_by_size(sort_slot *slots, sort_slot *spare, int32_t count, const int64_t *size) {
    sort(&(struct ordering){.by = RISING_WEIGHT, .weight = size}, slots, spare, count);
}
