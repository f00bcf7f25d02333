/* Columns are told apart by a 64-bit hash alone. A clash would lose a column, never a proof. */
#include "master/columns.h"

#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_ROOM = 64, SHORT_COLUMN = 24 };

bool columns_open(struct budget *budget, const int64_t *weight, struct columns *columns) {
    *columns = (struct columns){.budget = budget,
                                .weight = weight,
                                .at = BUDGET_RAW(budget, struct column, FIRST_ROOM),
                                .picks = BUDGET_RAW(budget, struct pick, FIRST_ROOM),
                                .hashes = BUDGET_NEW(budget, uint64_t, 2 * FIRST_ROOM),
                                .room = FIRST_ROOM,
                                .pick_room = FIRST_ROOM};
    return columns->at && columns->picks && columns->hashes;
}

static uint64_t *slot_for(const struct columns *columns, uint64_t hash) {
    uint64_t mask = 2 * (uint64_t)columns->room - 1, slot = hash >> 8 & mask;
    while (columns->hashes[slot] != 0 && columns->hashes[slot] != hash) slot = (slot + 1) & mask;
    return &columns->hashes[slot];
}

static void rehash(struct columns *columns) {
    memset(columns->hashes, 0, 2 * (size_t)columns->room * sizeof *columns->hashes);
    for (int32_t at = 0; at < columns->count; at++)
        *slot_for(columns, columns->at[at].hash) = columns->at[at].hash;
}

static bool make_room(struct columns *columns, int32_t pick_count) {
    struct budget *budget = columns->budget;
    int64_t picks_needed = (int64_t)columns->pick_count + pick_count;
    if (picks_needed > INT32_MAX / 4) budget_stop(budget, MKP_STOP_MEMORY_LIMIT);
    if (budget_stopped(budget)) return false;
    if (picks_needed > columns->pick_room) {
        struct pick *picks = budget_resize(budget, columns->picks, 2 * picks_needed, sizeof *picks);
        if (!picks) return false;
        columns->picks = picks;
        columns->pick_room = (int32_t)(2 * picks_needed);
    }
    if (columns->count < columns->room) return true;
    int64_t room = 2 * (int64_t)columns->room;
    struct column *at = budget_resize(budget, columns->at, room, sizeof *at);
    if (!at) return false;
    columns->at = at;
    uint64_t *hashes = budget_resize(budget, columns->hashes, 2 * room, sizeof *hashes);
    if (!hashes) return false;
    columns->hashes = hashes;
    columns->room = (int32_t)room;
    rehash(columns);
    return true;
}

static int by_item(const void *a, const void *b) {
    return ((const struct pick *)a)->item - ((const struct pick *)b)->item;
}

static void copy_sorted(struct pick *sorted, const struct pick *picks, int32_t count) {
    if (count > SHORT_COLUMN) {
        qsort(memcpy(sorted, picks, (size_t)count * sizeof *picks), (size_t)count, sizeof *picks,
              by_item);
        return;
    }
    for (int32_t next = 0; next < count; next++) {
        int32_t at = next;
        for (; at > 0 && sorted[at - 1].item > picks[next].item; at--) sorted[at] = sorted[at - 1];
        sorted[at] = picks[next];
    }
}

static bool add(struct columns *columns, const struct pick *picks, struct column column) {
    int32_t count = column.pick_count;
    bool selection = column.selection;
    for (int32_t at = 0; at < count; at++) {
        INVARIANT(selection ? picks[at].copies != 0 : picks[at].copies > 0);
        column.hash += random_hash((uint64_t)picks[at].item << 32 | (uint32_t)picks[at].copies);
        if (columns->weight) column.weight += columns->weight[picks[at].item] * picks[at].copies;
    }
    column.hash = random_hash(column.hash + selection + 2 * (uint64_t)column.group) | 1;
    budget_spend(columns->budget, 20 + 10 * (int64_t)count);
    if ((count == 0 && !selection) || *slot_for(columns, column.hash) || !make_room(columns, count))
        return false;
    *slot_for(columns, column.hash) = column.hash;
    column.first_pick = columns->pick_count;
    copy_sorted(&columns->picks[column.first_pick], picks, count);
    columns->pick_count += count;
    columns->at[columns->count++] = column;
    columns->generated++;
    COUNT(columns->budget, columns, 1);
    return true;
}

bool columns_add(struct columns *columns, const struct pick *picks, int32_t count, bool selection) {
    return add(columns, picks, (struct column){.pick_count = count, .selection = selection});
}

bool columns_add_to_group(struct columns *columns, const struct pick *picks, int32_t count,
                          int32_t group, int64_t cost) {
    return add(columns, picks, (struct column){.pick_count = count, .group = group, .cost = cost});
}

void picks_by_knapsack(const struct problem *problem, const int32_t *packing, int32_t *start,
                       int32_t *count, struct pick *picks) {
    for (int32_t copy = 0; copy < problem->copy_count; copy++) start[packing[copy] + 1]++;
    start[0] = 0;
    for (int32_t knapsack = 0; knapsack < problem->knapsack_count; knapsack++)
        start[knapsack + 1] += start[knapsack];
    for (int32_t item = 0, copy = 0; item < problem->item_count; item++)
        for (; copy < problem->first_copy[item + 1]; copy++) {
            int32_t knapsack = packing[copy];
            if (knapsack == UNPACKED) continue;
            struct pick *end = &picks[start[knapsack] + count[knapsack]];
            if (count[knapsack] > 0 && end[-1].item == item)
                end[-1].copies++;
            else
                picks[start[knapsack] + count[knapsack]++] = (struct pick){item, 1};
        }
}

void columns_purge(struct columns *columns, int32_t most_idle) {
    int32_t kept = 0, picks = 0;
    for (int32_t at = 0; at < columns->count; at++) {
        struct column column = columns->at[at];
        if (!column.basic &&
            column.idle > most_idle * (column.selection ? tuning.selection_idle : 1))
            continue;
        memmove(&columns->picks[picks], columns_picks(columns, &column),
                (size_t)column.pick_count * sizeof *columns->picks);
        column.first_pick = picks;
        picks += column.pick_count;
        columns->at[kept++] = column;
    }
    columns->count = kept;
    columns->pick_count = picks;
    rehash(columns);
}
