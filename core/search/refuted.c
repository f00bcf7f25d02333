#include "search/refuted.h"

#include <string.h>

enum { MOST_ENTRIES = 1 << 16 };

bool refuted_open(struct budget *budget, const struct problem *problem, struct refuted *refuted) {
    int32_t items = problem->item_count;
    int64_t room = MOST_ENTRIES / items + 1;
    *refuted = (struct refuted){.budget = budget,
                                .item_count = items,
                                .by_weight = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)items),
                                .selections = BUDGET_RAW(budget, int32_t, room * items),
                                .room = room};
    if (!refuted->by_weight || !refuted->selections) return false;
    for (int32_t item = 0; item < items; item++) refuted->by_weight[item] = (sort_slot)item;
    sort_by_size(refuted->by_weight, refuted->by_weight + items, items, problem->weight);
    return true;
}

void refuted_add(struct refuted *refuted, const int32_t *copies) {
    int64_t slot = refuted->added++ % refuted->room;
    memcpy(&refuted->selections[slot * refuted->item_count], copies,
           (size_t)refuted->item_count * sizeof *copies);
}

static bool outweighs(const struct refuted *refuted, const int32_t *copies, const int32_t *other) {
    int32_t surplus = 0, at = refuted->item_count;
    while (surplus >= 0 && at > 0) {
        int32_t item = sort_entry(refuted->by_weight[--at]);
        surplus += copies[item] - other[item];
    }
    budget_spend(refuted->budget, refuted->item_count - at);
    return surplus >= 0;
}

bool refuted_includes(const struct refuted *refuted, const int32_t *copies) {
    for (int64_t slot = 0; slot < min64(refuted->added, refuted->room); slot++)
        if (outweighs(refuted, copies, &refuted->selections[slot * refuted->item_count]))
            return true;
    return false;
}
