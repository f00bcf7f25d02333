#include "model/filling.h"

#include <string.h>

bool filling_open(struct budget *budget, const struct problem *problem, struct filling *filling) {
    const struct rules *rules = problem->rules;
    int64_t knapsacks = problem->knapsack_count;
    *filling = (struct filling){
        .problem = problem,
        .rooms = BUDGET_RAW(budget, int64_t, knapsacks * rules->resource_count),
        .copies = BUDGET_RAW(budget, int32_t, knapsacks),
        .paid = BUDGET_RAW(budget, bool, knapsacks),
        .slots = BUDGET_RAW(budget, struct class_slot, knapsacks * rules->class_slots)};
    if (!filling->rooms || !filling->copies || !filling->paid || !filling->slots) return false;
    filling_clear(filling);
    return true;
}

void filling_clear(struct filling *filling) {
    const struct rules *rules = filling->problem->rules;
    size_t knapsacks = (size_t)filling->problem->knapsack_count;
    for (int32_t knapsack = 0; knapsack < filling->problem->knapsack_count; knapsack++)
        memcpy(filling_rooms(filling, knapsack), rules_limits(rules, rules->type_of[knapsack]),
               (size_t)rules->resource_count * sizeof *filling->rooms);
    memset(filling->copies, 0, knapsacks * sizeof *filling->copies);
    memset(filling->paid, 0, knapsacks * sizeof *filling->paid);
    memset(filling->slots, 0, knapsacks * (size_t)rules->class_slots * sizeof *filling->slots);
}

void filling_assign(struct filling *filling, const struct filling *original) {
    const struct rules *rules = filling->problem->rules;
    size_t knapsacks = (size_t)filling->problem->knapsack_count;
    memcpy(filling->rooms, original->rooms,
           knapsacks * (size_t)rules->resource_count * sizeof *filling->rooms);
    memcpy(filling->copies, original->copies, knapsacks * sizeof *filling->copies);
    memcpy(filling->paid, original->paid, knapsacks * sizeof *filling->paid);
    memcpy(filling->slots, original->slots,
           knapsacks * (size_t)rules->class_slots * sizeof *filling->slots);
}

static int32_t max_classes(const struct filling *filling, int32_t knapsack) {
    const struct rules *rules = filling->problem->rules;
    return rules->max_classes[rules->type_of[knapsack]];
}

static struct class_slot *slots_of(const struct filling *filling, int32_t knapsack) {
    return &filling->slots[(ptrdiff_t)knapsack * filling->problem->rules->class_slots];
}

int32_t filling_free_slots(const struct filling *filling, int32_t knapsack) {
    int32_t most = max_classes(filling, knapsack), unused = 0;
    if (most == ANY_CLASSES) return ANY_CLASSES;
    for (int32_t at = 0; at < most; at++) unused += slots_of(filling, knapsack)[at].copies == 0;
    return unused;
}

static bool class_counts(const struct filling *filling, int32_t item, int32_t knapsack) {
    return filling->problem->rules->class_of[item] != NO_CLASS &&
           max_classes(filling, knapsack) != ANY_CLASSES;
}

/* The slot that holds the item's class, or else a free one, or else NULL. */
static struct class_slot *slot_for(const struct filling *filling, int32_t item, int32_t knapsack) {
    struct class_slot *slots = slots_of(filling, knapsack), *unused = NULL;
    for (struct class_slot *slot = slots; slot < slots + max_classes(filling, knapsack); slot++) {
        if (slot->copies == 0)
            unused = slot;
        else if (slot->class_number == filling->problem->rules->class_of[item])
            return slot;
    }
    return unused;
}

bool filling_needs_slot(const struct filling *filling, int32_t item, int32_t knapsack) {
    if (!class_counts(filling, item, knapsack)) return false;
    const struct class_slot *slot = slot_for(filling, item, knapsack);
    return !slot || slot->copies == 0;
}

int64_t filling_add(struct filling *filling, int32_t item, int32_t copies, int32_t knapsack) {
    const struct rules *rules = filling->problem->rules;
    struct terms terms = {0};
    rules_terms(rules, item, rules->type_of[knapsack], &terms);
    int64_t *rooms = filling_rooms(filling, knapsack);
    for (int32_t resource = 0; resource < rules->resource_count; resource++) {
        int64_t use = rules_use(rules, item, &terms, resource);
        if (use > 0) rooms[resource] -= copies * (use + filling->margin);
        INVARIANT(rooms[resource] >= 0 || filling->margin > 0);
    }
    struct class_slot *slot =
        class_counts(filling, item, knapsack) ? slot_for(filling, item, knapsack) : NULL;
    if (slot) *slot = (struct class_slot){rules->class_of[item], slot->copies + copies};
    int64_t unpaid = filling_entry_cost(filling, knapsack);
    filling->copies[knapsack] += copies;
    return copies * (filling->problem->profit[item] - terms.loss) - unpaid +
           filling_entry_cost(filling, knapsack);
}

static int32_t packed_copies(const struct problem *problem, const int32_t *packing, int32_t item) {
    int32_t packed = 0;
    for (int32_t copy = problem->first_copy[item]; copy < problem->first_copy[item + 1]; copy++)
        packed += packing[copy] != UNPACKED;
    return packed;
}

/* Whether the item is wholly packed, or nothing calls for that. */
static bool packed_as_needed(const struct problem *problem, const int32_t *packing, int32_t item) {
    const struct links *needed_by = &problem->rules->needed_by;
    if (packed_copies(problem, packing, item) == problem->copies[item]) return true;
    for (int32_t at = needed_by->first[item]; at < needed_by->first[item + 1]; at++)
        if (packed_copies(problem, packing, needed_by->item[at]) > 0) return false;
    return !problem->rules->required[item];
}

int64_t filling_appraise(struct filling *filling, const int32_t *packing) {
    const struct problem *problem = filling->problem;
    int64_t worth = problem->rules->offset;
    filling_clear(filling);
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++) {
        if (!packed_as_needed(problem, packing, item)) return -1;
        for (; copy < problem->first_copy[item + 1]; copy++) {
            int32_t knapsack = packing[copy];
            struct terms terms;
            if (knapsack == UNPACKED) continue;
            if (knapsack < 0 || knapsack >= problem->knapsack_count ||
                !filling_takes(filling, item, knapsack, &terms))
                return -1;
            worth += filling_add(filling, item, 1, knapsack);
        }
    }
    return worth;
}
