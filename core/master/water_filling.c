#include "master/water_filling.h"

/* A share of the mix whose selections have the same room left. */
struct vessel {
    int64_t room, share;
};

/* The roomiest first. */
struct vessels {
    struct vessel *at;
    int32_t count;
};

static void append(struct vessels *vessels, struct vessel vessel) {
    if (vessels->count > 0 && vessels->at[vessels->count - 1].room == vessel.room)
        vessels->at[vessels->count - 1].share += vessel.share;
    else if (vessel.share > 0)
        vessels->at[vessels->count++] = vessel;
}

/* Returns the share that found room. Both lists have a spare entry, and the first is spoilt. */
static int64_t pour(struct vessels from, int64_t weight, int64_t share, struct vessels *to) {
    int64_t poured = 0;
    int32_t filled = 0;
    for (; filled < from.count && from.at[filled].room >= weight && poured < share; filled++)
        poured += from.at[filled].share;
    if (poured > share) {
        for (int32_t at = from.count++; at >= filled; at--) from.at[at] = from.at[at - 1];
        from.at[filled - 1].share -= from.at[filled].share = poured - share;
    }
    to->count = 0;
    for (int32_t one = 0, other = filled; one < filled || other < from.count;) {
        if (other == from.count ||
            (one < filled && from.at[one].room - weight >= from.at[other].room)) {
            append(to, (struct vessel){from.at[one].room - weight, from.at[one].share});
            one++;
        } else {
            append(to, from.at[other++]);
        }
    }
    return min64(poured, share);
}

void water_fill(struct budget *budget, const struct problem *problem, fine *usage) {
    budget_mark mark = budget_take_mark(budget);
    sort_slot *parts = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)problem->item_count);
    struct vessels now = {BUDGET_RAW(budget, struct vessel, problem->item_count + 2), 1};
    struct vessels next = {BUDGET_RAW(budget, struct vessel, problem->item_count + 2), 0};
    int64_t room = problem->total_capacity;
    int32_t count = 0;
    for (int32_t item = 0; item < problem->item_count; item++)
        room -= (int64_t)(usage[item] / FINE_UNIT) * problem->weight[item];
    INVARIANT(room >= 0);
    for (int32_t item = 0; item < problem->item_count && parts; item++) {
        double share = (double)(usage[item] % FINE_UNIT) / FINE_UNIT;
        if (share > tuning.whole_share && problem->weight[item] <= room)
            room -= problem->weight[item];
        else if (share > 0)
            parts[count++] = (sort_slot)item;
    }
    if (!budget_stopped(budget)) {
        sort_by_size(parts, parts + count, count, problem->weight);
        now.at[0] = (struct vessel){room, FINE_UNIT};
    }
    while (count > 0 && !budget_spend(budget, 20 + 4 * (int64_t)now.count)) {
        int32_t item = sort_entry(parts[--count]);
        int64_t share = (int64_t)(usage[item] % FINE_UNIT);
        usage[item] -= share - pour(now, problem->weight[item], share, &next);
        struct vessels spoilt = now;
        now = next;
        next = spoilt;
    }
    for (int32_t item = 0; budget_stopped(budget) && item < problem->item_count; item++)
        usage[item] = 0;
    budget_release(budget, mark);
}
