#include "exact/orientation.h"

#include "instance/placement.h"

#include <stdlib.h>

enum { MOST_WAYS = 256, MOST_ROUNDED = 200000 /* a sort of more could overrun the time limit */ };

/* An item whose profit is rounded. */
struct use {
    mkp_number profit;
    int32_t item;
    bool some_taken, some_left;
};

/* Any order will do that keeps equal profits together. */
static int by_profit(const void *left, const void *right) {
    const mkp_number *first = &((const struct use *)left)->profit;
    const mkp_number *second = &((const struct use *)right)->profit;
    if (first->digits != second->digits) return first->digits < second->digits ? -1 : 1;
    return first->exponent - second->exponent;
}

static int32_t list_uses(const mkp_instance *instance, const struct condensed *profits,
                         const int32_t *place_of_copy, struct use *uses) {
    int32_t count = 0;
    for (int32_t item = 0; item < instance->items.count; item++) {
        struct use use = {.profit = series_at(&instance->profit, item), .item = item};
        for (int32_t left = instance->items.quantity[item]; left > 0; left--)
            *(*place_of_copy++ == NO_PLACE ? &use.some_left : &use.some_taken) = true;
        if (profits->below[item] != profits->above[item]) uses[count++] = use;
    }
    return count;
}

/* For the items of one profit. False if that makes too many ways. */
static bool orient(struct orientation *orientation, const struct use *first,
                   const struct use *end) {
    bool some_taken = false, some_left = false;
    for (const struct use *use = first; use < end; use++) {
        some_taken |= use->some_taken;
        some_left |= use->some_left;
    }
    bool both_ways = some_taken && some_left;
    if (both_ways && orientation->ways == MOST_WAYS) return false;
    for (const struct use *use = first; use < end; use++) {
        if (!some_taken) orientation->profit[use->item] = orientation->profits->above[use->item];
        if (both_ways) orientation->bit[use->item] = (uint8_t)orientation->ways;
    }
    if (both_ways) orientation->ways *= 2;
    return true;
}

bool orientation_start(struct budget *budget, const mkp_instance *instance,
                       const struct condensed *profits, const int32_t *place_of_copy,
                       struct orientation *orientation) {
    int32_t item_count = instance->items.count;
    *orientation = (struct orientation){.profit = BUDGET_RAW(budget, int64_t, item_count),
                                        .profits = profits,
                                        .item_count = item_count,
                                        .bit = BUDGET_NEW(budget, uint8_t, item_count),
                                        .ways = 1};
    struct use *uses = BUDGET_RAW(budget, struct use, item_count);
    if (!orientation->profit || !orientation->bit || !uses) return false;
    for (int32_t item = 0; item < item_count; item++)
        orientation->profit[item] = profits->below[item];
    int32_t count = list_uses(instance, profits, place_of_copy, uses);
    if (count > MOST_ROUNDED) return false;
    qsort(uses, (size_t)count, sizeof *uses, by_profit);
    for (const struct use *first = uses, *end = uses; first < uses + count; first = end) {
        while (end < uses + count && by_profit(first, end) == 0) end++;
        if (!orient(orientation, first, end)) return false;
    }
    return true;
}

bool orientation_next(struct orientation *orientation) {
    if (++orientation->way == orientation->ways) return false;
    const struct condensed *profits = orientation->profits;
    for (int32_t item = 0; item < orientation->item_count; item++)
        if (orientation->bit[item])
            orientation->profit[item] =
                (orientation->way & orientation->bit[item] ? profits->above : profits->below)[item];
    return true;
}
