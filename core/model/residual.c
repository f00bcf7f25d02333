#include "model/residual.h"

#include <string.h>

static bool allocate(struct budget *budget, const struct problem *problem,
                     struct residual *residual) {
    int64_t items = problem->item_count, knapsacks = problem->knapsack_count;
    *residual = (struct residual){.problem = problem,
                                  .packing = BUDGET_RAW(budget, int32_t, problem->copy_count),
                                  .placed = BUDGET_RAW(budget, int32_t, items),
                                  .room = BUDGET_RAW(budget, int64_t, knapsacks),
                                  .least = BUDGET_RAW(budget, int32_t, items),
                                  .most = BUDGET_RAW(budget, int32_t, items),
                                  .group_room = BUDGET_RAW(budget, int64_t, knapsacks),
                                  .group_start = BUDGET_RAW(budget, int32_t, knapsacks + 1),
                                  .knapsacks = BUDGET_RAW(budget, sort_slot, 2 * knapsacks)};
    if (problem->rules && !filling_open(budget, problem, &residual->filling)) return false;
    return residual->packing && residual->placed && residual->room && residual->least &&
           residual->most && residual->group_room && residual->group_start && residual->knapsacks;
}

static void impose_rules(struct residual *residual) {
    const struct problem *problem = residual->problem;
    residual->earned = problem->rules->offset;
    for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
        residual->room[knapsack] = 1;
    for (int32_t item = 0; item < problem->item_count; item++)
        if (problem->rules->required[item]) residual->least[item] = problem->copies[item];
}

bool residual_open(struct budget *budget, const struct problem *problem,
                   struct residual *residual) {
    if (!allocate(budget, problem, residual)) return false;
    for (int32_t copy = 0; copy < problem->copy_count; copy++) residual->packing[copy] = UNPACKED;
    for (int32_t item = 0; item < problem->item_count; item++) {
        residual->placed[item] = residual->least[item] = 0;
        residual->most[item] = problem->copies[item];
    }
    if (problem->rules)
        impose_rules(residual);
    else
        problem_capacities(problem, residual->room);
    residual->copies_left = ANY_NUMBER;
    residual_regroup(residual);
    return true;
}

bool residual_clone(struct budget *budget, const struct residual *original,
                    struct residual *residual) {
    if (!allocate(budget, original->problem, residual) ||
        (original->bars && !residual_enable_bars(budget, residual)))
        return false;
    residual_assign(residual, original);
    return true;
}

#define COPY(member, count)                                                                        \
    memcpy(residual->member, original->member, (size_t)(count) * sizeof *residual->member)

void residual_assign(struct residual *residual, const struct residual *original) {
    const struct problem *problem = original->problem;
    INVARIANT(residual->problem == problem);
    COPY(packing, problem->copy_count);
    COPY(placed, problem->item_count);
    COPY(room, problem->knapsack_count);
    COPY(least, problem->item_count);
    COPY(most, problem->item_count);
    COPY(group_room, original->group_count);
    COPY(group_start, original->group_count + 1);
    COPY(knapsacks, residual_open_knapsacks(original));
    residual->classes = original->classes;
    residual->earned = original->earned;
    residual->copies_left = original->copies_left;
    residual->counted = original->counted;
    residual->group_count = original->group_count;
    residual->total_room = original->total_room;
    if (problem->rules) filling_assign(&residual->filling, &original->filling);
    if (original->bars) COPY(bars, problem->knapsack_count * residual_bar_words(residual));
}

static bool like_the_last(const struct residual *residual, int32_t knapsack) {
    const int32_t *type_of = residual->problem->rules->type_of, *copies = residual->filling.copies;
    int32_t last = knapsack - 1;
    return last >= 0 && residual->room[last] > 0 && type_of[last] == type_of[knapsack] &&
           copies[last] == 0 && copies[knapsack] == 0 &&
           residual->filling.paid[last] == residual->filling.paid[knapsack] &&
           (!residual->bars ||
            memcmp(residual_bars(residual, last), residual_bars(residual, knapsack),
                   (size_t)residual_bar_words(residual) * sizeof *residual->bars) == 0);
}

static void regroup_by_rules(struct residual *residual) {
    int32_t count = 0, groups = 0;
    for (int32_t knapsack = 0; knapsack < residual->problem->knapsack_count; knapsack++) {
        if (residual->room[knapsack] == 0) continue;
        if (!like_the_last(residual, knapsack)) {
            residual->group_room[groups] = 1;
            residual->group_start[groups++] = count;
        }
        residual->knapsacks[count++] = (sort_slot)knapsack;
    }
    residual->group_start[residual->group_count = groups] = count;
}

static void regroup_by_room(struct residual *residual) {
    const struct problem *problem = residual->problem;
    int32_t count = 0, groups = 0;
    for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
        if (residual->room[knapsack] > 0) residual->knapsacks[count++] = (sort_slot)knapsack;
    sort_by_size(residual->knapsacks, residual->knapsacks + problem->knapsack_count, count,
                 residual->room);

    int64_t largest = 0;
    residual->total_room = 0;
    for (int32_t i = 0; i < count; i++) {
        int64_t room = residual->room[sort_entry(residual->knapsacks[i])];
        if (room > largest) {
            residual->group_room[groups] = largest = room;
            residual->group_start[groups++] = i;
        }
        residual->total_room += room;
    }
    residual->group_start[groups] = count;
    residual->group_count = groups;
    for (int32_t item = 0; item < problem->item_count; item++)
        if (problem->weight[item] > largest) residual->most[item] = 0;
}

void residual_regroup(struct residual *residual) {
    (residual->problem->rules ? regroup_by_rules : regroup_by_room)(residual);
}

int32_t residual_group_for(const struct residual *residual, int64_t weight) {
    int32_t low = 0, high = residual->group_count;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (residual->group_room[middle] < weight)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void residual_reopen(struct residual *residual) {
    const struct problem *problem = residual->problem;
    problem_capacities(problem, residual->room);
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t nth = 0; nth < residual->placed[item]; nth++)
            residual->room[residual->packing[problem->first_copy[item] + nth]] -=
                problem->weight[item];
}

bool residual_enable_bars(struct budget *budget, struct residual *residual) {
    residual->bars = BUDGET_NEW(budget, uint64_t,
                                residual->problem->knapsack_count * residual_bar_words(residual));
    return residual->bars;
}

void residual_bar(struct residual *residual, int32_t item, int32_t group) {
    for (int32_t at = residual->group_start[group]; at < residual->group_start[group + 1]; at++)
        residual_bars(residual, sort_entry(residual->knapsacks[at]))[item / 64] |= UINT64_C(1)
                                                                                   << item % 64;
}

void residual_load(struct residual *residual, int32_t item, int32_t copies, int32_t knapsack) {
    INVARIANT(copies > 0 && copies <= residual->most[item]);
    int32_t *copy =
        &residual->packing[residual->problem->first_copy[item] + residual->placed[item]];
    for (int32_t nth = 0; nth < copies; nth++) copy[nth] = knapsack;
    residual->placed[item] += copies;
    residual->earned += filling_add(&residual->filling, item, copies, knapsack);
    residual->least[item] = max32(0, residual->least[item] - copies);
    residual->most[item] -= copies;
}

void residual_pay(struct residual *residual, int32_t knapsack) {
    residual->earned -= filling_entry_cost(&residual->filling, knapsack);
    residual->filling.paid[knapsack] = true;
}

int64_t residual_least_worth(const struct residual *residual) {
    const struct problem *problem = residual->problem;
    const struct rules *rules = problem->rules;
    wide worth = residual->earned;
    for (int32_t item = 0; item < problem->item_count; item++) {
        int64_t loss = 0;
        for (int32_t at = rules->first_terms[item]; at < rules->first_terms[item + 1]; at++)
            loss = max64(loss, rules->terms[at].loss);
        int64_t profit = problem->profit[item] - loss;
        worth += (wide)profit * (profit < 0 ? residual->most : residual->least)[item];
    }
    for (int32_t group = 0; group < residual->group_count; group++)
        worth -= (wide)residual_group_size(residual, group) *
                 filling_entry_cost(&residual->filling, residual_group_knapsack(residual, group));
    return worth > 0 ? (int64_t)worth : 0;
}

bool residual_links_settled(const struct residual *residual) {
    const struct problem *problem = residual->problem;
    const struct links *needs = &problem->rules->needs;
    for (int32_t item = 0; item < problem->item_count; item++)
        for (int32_t at = needs->first[item]; at < needs->first[item + 1]; at++) {
            int32_t needed = needs->item[at];
            if (residual->placed[item] + residual->most[item] > 0 &&
                residual->placed[needed] + residual->least[needed] < problem->copies[needed])
                return false;
        }
    return true;
}
