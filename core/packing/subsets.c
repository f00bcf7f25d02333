#include "packing/subsets.h"

enum {
    SHORTEST = 64,
    SLOTS_PER_SUM = 4,
    CACHED_SUMS = 1 << 15,
    WORK_PER_MEMBER = 8,
    WORK_PER_SUM = 14
};

/* Each level of the list is ordered by last member, so the subsets that a member may join are the
 * first so many of the level before. */
int64_t subsets_list(struct subsets *subsets, int64_t room, int32_t length) {
    int64_t *restrict sum = subsets->sum, work = 0;
    uint64_t *restrict mask = subsets->mask;
    int32_t ends[MOST_MEMBERS], count = 1;
    sum[0] = 0;
    mask[0] = 0;
    for (int32_t member = 0; member < subsets->member_count; member++) ends[member] = 1;
    for (int32_t level = 0, next = 1; level < count && count < length; level = next, next = count)
        for (int32_t member = 0; member < subsets->member_count; member++) {
            int32_t end = min32(ends[member], level + length - count);
            int64_t weight = subsets->weight[member];
            ends[member] = count;
            for (int32_t at = level; at < end; at++) {
                int64_t joined = sum[count] = sum[at] + weight;
                mask[count] = mask[at] | UINT64_C(1) << member;
                count += joined <= room;
            }
            work += WORK_PER_MEMBER + end - level;
        }
    subsets->count = count;
    return work;
}

int32_t matcher_size(int32_t offered, int32_t length) {
    int32_t member_count = min32(MOST_MEMBERS, offered / 2), depth = 0;
    for (int64_t level = 1, listed = 1; listed < length && depth < member_count; depth++) {
        level = level * (member_count - depth) / (depth + 1);
        listed += level;
    }
    return 2 * max32(1, depth);
}

static int slot_bits(int32_t sums) {
    return 64 - __builtin_clzll(SLOTS_PER_SUM / 2 * (uint64_t)sums);
}

int32_t matcher_affordable(int64_t work, int32_t copies) {
    int64_t subsets = INT64_C(2) << min32(copies / 2, 30);
    return (int32_t)max64(0, min64(min64(work / WORK_PER_SUM, subsets), tuning.match_list));
}

bool matcher_open(struct budget *budget, int32_t longest, struct matcher *matcher) {
    size_t each = 2 * (sizeof(int64_t) + sizeof(uint64_t)) + SLOTS_PER_SUM * sizeof(int32_t);
    while (longest > SHORTEST && (size_t)longest * each > budget_room(budget) / 2) longest /= 2;
    matcher->longest = longest = max32(longest, SHORTEST);
    matcher->slots = BUDGET_NEW(budget, int32_t, INT64_C(1) << slot_bits(longest));
    bool opened = matcher->slots;
    for (struct subsets *half = matcher->half; half < matcher->half + 2; half++) {
        half->sum = BUDGET_RAW(budget, int64_t, longest);
        half->mask = BUDGET_RAW(budget, uint64_t, longest);
        opened = opened && half->sum && half->mask;
    }
    matcher_clear(matcher);
    budget_spend(budget, WORK_PER_SUM * (int64_t)longest);
    return opened;
}

/* Sums share a slot if they lie in one cell, which is about as wide as the waste allowed. */
struct hashing {
    int cell_bits, spare_bits;
};

static uint64_t slot_of(struct hashing hashing, int64_t sum) {
    return ((uint64_t)sum >> hashing.cell_bits) * UINT64_C(0x9e3779b97f4a7c15) >>
           hashing.spare_bits;
}

/* A slot keeps the first of its sums. Slots are never cleared, since each match is checked. */
int32_t matcher_find(struct budget *budget, struct matcher *matcher, struct match_request request,
                     struct match *matches) {
    struct subsets *kept = &matcher->half[0], *probing = &matcher->half[1];
    int32_t length = min32(request.length, matcher->longest), *slots = matcher->slots, found = 0;
    int64_t work =
        subsets_list(kept, request.room, length) + subsets_list(probing, request.room, length);
    struct hashing hashing = {63 - __builtin_clzll((uint64_t)request.most_waste + 1),
                              64 - slot_bits(kept->count)};
    for (int32_t at = kept->count - 1; at >= 0; at--) slots[slot_of(hashing, kept->sum[at])] = at;

    int32_t at = 0, last = kept->count - 1;
    for (; at < probing->count && found < request.most_matches; at++) {
        int64_t rest = request.room - probing->sum[at];
        int64_t middle = max64(0, rest - request.most_waste / 2);
        int32_t partner = min32(slots[slot_of(hashing, middle)], last);
        int64_t waste = rest - kept->sum[partner];
        if ((uint64_t)waste <= (uint64_t)request.most_waste)
            matches[found++] = (struct match){{kept->mask[partner], probing->mask[at]}, waste};
    }
    work += 3 * (int64_t)kept->count + 4 * (int64_t)at;
    budget_spend(budget, kept->count > CACHED_SUMS ? work * 3 / 2 : work);
    return found;
}
