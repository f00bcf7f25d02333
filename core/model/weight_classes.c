#include "model/weight_classes.h"

#include "support/sort.h"

/* Items come by falling ratio, and the sort keeps that order within a weight. */
struct weight_classes *weight_classes_of(struct budget *budget, const struct problem *problem) {
    int32_t items = problem->item_count;
    struct weight_classes *classes = BUDGET_NEW(budget, struct weight_classes, 1);
    int32_t *leader = BUDGET_RAW(budget, int32_t, items),
            *next = BUDGET_RAW(budget, int32_t, items);
    budget_mark mark = budget_take_mark(budget);
    sort_slot *order = BUDGET_RAW(budget, sort_slot, 2 * (int64_t)items);
    if (!classes || !leader || !next || !order) return NULL;
    for (int32_t item = 0; item < items; item++) order[item] = (sort_slot)item;
    sort_by_size(order, order + items, items, problem->weight);
    *classes = (struct weight_classes){0, leader, next};
    for (int32_t at = 0, last = NO_ITEM; at < items; at++) {
        int32_t item = sort_entry(order[at]);
        bool follows = at > 0 && problem->weight[last] == problem->weight[item];
        if (follows) next[last] = item;
        leader[item] = follows ? leader[last] : item;
        next[last = item] = NO_ITEM;
        classes->count += !follows;
    }
    budget_release(budget, mark);
    budget_spend(budget, 20 * (int64_t)items);
    return classes;
}
