#include "packing/stowage.h"

#include <math.h>

static void bag_add(struct bag *bag, int32_t *places, int32_t member) {
    bag->members[places[member] = bag->count++] = member;
}

static void bag_drop(struct bag *bag, int32_t *places, int32_t member) {
    int32_t last = bag->members[--bag->count];
    bag->members[places[last] = places[member]] = last;
}

static struct bag *empty_like(const struct stowage *stowage, int32_t knapsack) {
    return &stowage->empty[stowage->problem->rules->type_of[knapsack]];
}

/* What the worth counts for a copy that waits. */
static int64_t promise(const struct stowage *stowage, int32_t item) {
    return stowage->duty[item] == DUTY_OBLIGED ? stowage->problem->profit[item] : 0;
}

void stowage_put(struct stowage *stowage, int32_t copy, int32_t knapsack) {
    int32_t item = stowage->item_of[copy], head = stowage->first[knapsack];
    bag_drop(&stowage->waiting[stowage->duty[item]], stowage->copy_place, copy);
    if (head == NO_COPY) {
        bag_drop(empty_like(stowage, knapsack), stowage->knapsack_place, knapsack);
        bag_add(&stowage->used, stowage->knapsack_place, knapsack);
    } else {
        stowage->previous[head] = copy;
    }
    stowage->next[copy] = head;
    stowage->previous[copy] = NO_COPY;
    stowage->first[knapsack] = copy;
    stowage->packing[copy] = knapsack;
    stowage->worth += filling_add(&stowage->filling, item, 1, knapsack) - promise(stowage, item);
}

void stowage_remove(struct stowage *stowage, int32_t copy) {
    int32_t item = stowage->item_of[copy], knapsack = stowage->packing[copy];
    int32_t next = stowage->next[copy], previous = stowage->previous[copy];
    *(previous == NO_COPY ? &stowage->first[knapsack] : &stowage->next[previous]) = next;
    if (next != NO_COPY) stowage->previous[next] = previous;
    if (stowage->first[knapsack] == NO_COPY) {
        bag_drop(&stowage->used, stowage->knapsack_place, knapsack);
        bag_add(empty_like(stowage, knapsack), stowage->knapsack_place, knapsack);
    }
    bag_add(&stowage->waiting[stowage->duty[item]], stowage->copy_place, copy);
    stowage->packing[copy] = UNPACKED;
    stowage->worth += filling_add(&stowage->filling, item, -1, knapsack) + promise(stowage, item);
}

static bool allocate(struct budget *budget, struct stowage *stowage) {
    const struct problem *problem = stowage->problem;
    int64_t copies = problem->copy_count, knapsacks = problem->knapsack_count;
    int32_t *for_copies = BUDGET_RAW(budget, int32_t, (5 + DUTY_COUNT) * copies);
    int32_t *for_knapsacks = BUDGET_RAW(budget, int32_t, 4 * knapsacks);
    stowage->empty = BUDGET_NEW(budget, struct bag, problem->type_count);
    if (!for_copies || !for_knapsacks || !stowage->empty) return false;
    stowage->packing = for_copies;
    stowage->item_of = for_copies += copies;
    stowage->next = for_copies += copies;
    stowage->previous = for_copies += copies;
    stowage->copy_place = for_copies += copies;
    for (int duty = 0; duty < DUTY_COUNT; duty++)
        stowage->waiting[duty].members = for_copies += copies;
    stowage->first = for_knapsacks;
    stowage->knapsack_place = for_knapsacks += knapsacks;
    stowage->used.members = for_knapsacks += knapsacks;
    for (int32_t type = 0; type < problem->type_count; type++)
        stowage->empty[type].members = for_knapsacks + knapsacks + problem->first_knapsack[type];
    return filling_open(budget, problem, &stowage->filling);
}

static void list_knapsacks(struct stowage *stowage) {
    const struct residual *within = stowage->within;
    for (int32_t knapsack = stowage->problem->knapsack_count - 1; knapsack >= 0; knapsack--) {
        stowage->first[knapsack] = NO_COPY;
        if (!stowage_is_open(stowage, knapsack)) continue;
        bag_add(empty_like(stowage, knapsack), stowage->knapsack_place, knapsack);
        if (!within || filling_entry_cost(&within->filling, knapsack) > 0) continue;
        stowage->worth -= filling_entry_cost(&stowage->filling, knapsack);
        stowage->filling.paid[knapsack] = true;
    }
}

/* A knapsack of the packing may be closed, so the next empty one of its type stands for it. */
static void put_as_in(struct stowage *stowage, int32_t copy, int32_t original, int32_t *stand_in) {
    const struct bag *empty = empty_like(stowage, original);
    int32_t knapsack = stand_in[original];
    struct terms terms;
    if (knapsack == UNPACKED && empty->count > 0) knapsack = empty->members[empty->count - 1];
    if (knapsack != UNPACKED &&
        filling_takes(&stowage->filling, stowage->item_of[copy], knapsack, &terms))
        stowage_put(stowage, copy, stand_in[original] = knapsack);
}

/* A copy in a closed knapsack stays there, and is in no list. */
static bool keep_shut_in(struct stowage *stowage, int32_t copy) {
    int32_t knapsack = stowage->within ? stowage->within->packing[copy] : UNPACKED;
    if (knapsack == UNPACKED || stowage->within->room[knapsack] > 0) return false;
    stowage->packing[copy] = knapsack;
    stowage->worth += filling_add(&stowage->filling, stowage->item_of[copy], 1, knapsack);
    return true;
}

bool stowage_open(struct budget *budget, const struct problem *problem, const enum duty *duty,
                  const struct residual *within, const int32_t *packing, struct stowage *stowage) {
    *stowage = (struct stowage){
        .problem = problem, .duty = duty, .within = within, .worth = problem->rules->offset};
    int32_t *stand_in = BUDGET_RAW(budget, int32_t, problem->knapsack_count);
    if (!stand_in || !allocate(budget, stowage)) return false;
    for (int32_t at = 0; at < problem->knapsack_count; at++) stand_in[at] = UNPACKED;
    stowage->filling.margin = problem->rules->really_fits != NULL;
    list_knapsacks(stowage);
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++) {
        int32_t allowed =
            within ? within->placed[item] + within->most[item] : problem->copies[item];
        for (; copy < problem->first_copy[item + 1]; copy++) {
            stowage->item_of[copy] = item;
            stowage->packing[copy] = UNPACKED;
            stowage->copy_place[copy] = NO_COPY;
            if (duty[item] == DUTY_BARRED || allowed-- <= 0 || keep_shut_in(stowage, copy))
                continue;
            stowage->worth += promise(stowage, item);
            bag_add(&stowage->waiting[duty[item]], stowage->copy_place, copy);
            if (packing && packing[copy] != UNPACKED)
                put_as_in(stowage, copy, packing[copy], stand_in);
        }
    }
    budget_spend(budget, 40 * (int64_t)problem->copy_count + 10 * (int64_t)problem->knapsack_count);
    return true;
}

double stowage_scatter(const struct stowage *stowage, int32_t knapsack) {
    const struct rules *rules = stowage->problem->rules;
    const int64_t *limits = rules_limits(rules, rules->type_of[knapsack]);
    const int64_t *rooms = filling_rooms(&stowage->filling, knapsack);
    double scatter = 0;
    for (int32_t resource = 0; resource < rules->resource_count; resource++)
        scatter += sqrt((double)max64(0, rooms[resource]) / (double)(limits[resource] + 1));
    return scatter / rules->resource_count;
}
