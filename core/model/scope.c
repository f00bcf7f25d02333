#include "model/scope.h"

#include <string.h>

static bool allocate(struct budget *budget, const struct problem *problem, struct scope *scope) {
    int64_t items = problem->item_count, bins = problem->bin_count;
    *scope = (struct scope){.problem = problem,
                            .packing = BUDGET_RAW(budget, int32_t, problem->piece_count),
                            .placed = BUDGET_RAW(budget, int32_t, items),
                            .room = BUDGET_RAW(budget, int64_t, bins),
                            .least = BUDGET_RAW(budget, int32_t, items),
                            .most = BUDGET_RAW(budget, int32_t, items),
                            .group_room = BUDGET_RAW(budget, int64_t, bins),
                            .group_start = BUDGET_RAW(budget, int32_t, bins + 1),
                            .bins = BUDGET_RAW(budget, sort_slot, 2 * bins)};
    return scope->packing && scope->placed && scope->room && scope->least && scope->most &&
           scope->group_room && scope->group_start && scope->bins;
}

bool scope_open(struct budget *budget, const struct problem *problem, struct scope *scope) {
    if (!allocate(budget, problem, scope)) return false;
    for (int32_t piece = 0; piece < problem->piece_count; piece++) scope->packing[piece] = UNPACKED;
    for (int32_t item = 0; item < problem->item_count; item++) {
        scope->placed[item] = scope->least[item] = 0;
        scope->most[item] = problem->copies[item];
    }
    for (int32_t size = 0; size < problem->size_count; size++)
        for (int32_t bin = problem->first_bin[size]; bin < problem->first_bin[size + 1]; bin++)
            scope->room[bin] = problem->capacity[size];
    scope->pieces_left = ANY_NUMBER;
    scope_regroup(scope);
    return true;
}

bool scope_clone(struct budget *budget, const struct scope *original, struct scope *scope) {
    if (!allocate(budget, original->problem, scope)) return false;
    scope_assign(scope, original);
    return true;
}

#define COPY(member, count)                                                                        \
    memcpy(scope->member, original->member, (size_t)(count) * sizeof *scope->member)

void scope_assign(struct scope *scope, const struct scope *original) {
    const struct problem *problem = original->problem;
    COPY(packing, problem->piece_count);
    COPY(placed, problem->item_count);
    COPY(room, problem->bin_count);
    COPY(least, problem->item_count);
    COPY(most, problem->item_count);
    COPY(group_room, original->group_count);
    COPY(group_start, original->group_count + 1);
    COPY(bins, scope_open_bins(original));
    scope->earned = original->earned;
    scope->pieces_left = original->pieces_left;
    scope->counted = original->counted;
    scope->group_count = original->group_count;
    scope->total_room = original->total_room;
}

void scope_regroup(struct scope *scope) {
    const struct problem *problem = scope->problem;
    int32_t count = 0, groups = 0;
    for (int32_t bin = 0; bin < problem->bin_count; bin++)
        if (scope->room[bin] > 0) scope->bins[count++] = (sort_slot)bin;
    sort_by_size(scope->bins, scope->bins + problem->bin_count, count, scope->room);

    int64_t largest = 0;
    scope->total_room = 0;
    for (int32_t i = 0; i < count; i++) {
        int64_t room = scope->room[sort_entry(scope->bins[i])];
        if (room > largest) {
            scope->group_room[groups] = largest = room;
            scope->group_start[groups++] = i;
        }
        scope->total_room += room;
    }
    scope->group_start[groups] = count;
    scope->group_count = groups;
    for (int32_t item = 0; item < problem->item_count; item++)
        if (problem->weight[item] > largest) scope->most[item] = 0;
}

int32_t scope_group_for(const struct scope *scope, int64_t weight) {
    int32_t low = 0, high = scope->group_count;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (scope->group_room[middle] < weight)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
