#include "search/nogoods.h"

#include <string.h>

enum { MOST_ENTRIES = 1 << 16 };

bool nogoods_open(struct budget *budget, const struct problem *problem, struct nogoods *nogoods) {
    int32_t items = problem->item_count;
    int64_t room = MOST_ENTRIES / items + 1;
    *nogoods = (struct nogoods){.budget = budget,
                                .item_count = items,
                                .by_weight = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)items),
                                .selections = BUDGET_RAW(budget, int32_t, room * items),
                                .room = room};
    if (!nogoods->by_weight || !nogoods->selections) return false;
    for (int32_t item = 0; item < items; item++) nogoods->by_weight[item] = (sort_slot)item;
    sort_by_size(nogoods->by_weight, nogoods->by_weight + items, items, problem->weight);
    return true;
}

void nogoods_add(struct nogoods *nogoods, const int32_t *copies) {
    int64_t slot = nogoods->added++ % nogoods->room;
    memcpy(&nogoods->selections[slot * nogoods->item_count], copies,
           (size_t)nogoods->item_count * sizeof *copies);
}

static bool outweighs(const struct nogoods *nogoods, const int32_t *copies, const int32_t *other) {
    int32_t surplus = 0, at = nogoods->item_count;
    while (surplus >= 0 && at > 0) {
        int32_t item = sort_entry(nogoods->by_weight[--at]);
        surplus += copies[item] - other[item];
    }
    budget_spend(nogoods->budget, nogoods->item_count - at);
    return surplus >= 0;
}

bool nogoods_rule_out(const struct nogoods *nogoods, const int32_t *copies) {
    for (int64_t slot = 0; slot < min64(nogoods->added, nogoods->room); slot++)
        if (outweighs(nogoods, copies, &nogoods->selections[slot * nogoods->item_count]))
            return true;
    return false;
}
