/* A table gives the largest pattern for each room. Then each item in turn is lifted: its size grows
 * as far as it can without making any knapsack's largest pattern larger. */
#include "search/capacity_cuts.h"

#include <math.h>
#include <string.h>

/* With these and the limits on a suitable residual, every sum stays below 2^62. */
#define LARGEST_SIZE 0x1p22
#define MOST_LIFTED (INT64_C(1) << 30)
enum { FIRST_ROOM = 16, MOST_COPIES = 1 << 20 };

bool capacity_cuts_suit(const struct residual *residual) {
    const struct problem *problem = residual->problem;
    return residual->earned == 0 && problem->copy_count <= MOST_COPIES &&
           problem->knapsack_count <= MOST_COPIES / 1024 &&
           (double)problem->copy_count * (double)residual_largest_room(residual) <=
               tuning.capacity_cut_cells;
}

/* NULL if there is no room. */
static int64_t *new_row(struct capacity_cuts *cuts) {
    int64_t width = cuts->residual->problem->item_count + 1;
    if (cuts->count == cuts->room) {
        if ((size_t)(cuts->room * width) * 8 * sizeof(int64_t) > budget_room(cuts->budget))
            return NULL;
        int64_t *rows =
            budget_resize(cuts->budget, cuts->rows, 2 * cuts->room * width, sizeof *rows);
        if (!rows) return NULL;
        cuts->rows = rows;
        cuts->room *= 2;
    }
    return capacity_cut(cuts, cuts->count++);
}

static void add_count(struct capacity_cuts *cuts, int64_t sign) {
    int32_t items = cuts->residual->problem->item_count;
    int64_t *row = new_row(cuts);
    for (int32_t item = 0; item < items; item++) row[item] = sign;
    row[items] = sign * cuts->residual->copies_left;
}

/* The items most in doubt are lifted first, since those gain most. */
static bool order_items(struct capacity_cuts *cuts, const struct master *master) {
    int32_t items = cuts->residual->problem->item_count;
    int64_t *certainty = BUDGET_RAW(cuts->budget, int64_t, items);
    if (!certainty) return false;
    for (int32_t item = 0; item < items; item++) {
        double reduced = fabs((double)master->reduced_profits[item]) / FINE_UNIT;
        certainty[item] = (int64_t)fmin(0x1p60, 16 * reduced);
        cuts->order[item] = (sort_slot)item;
    }
    sort_by_size(cuts->order, cuts->order + items, items, certainty);
    return true;
}

bool capacity_cuts_open(const struct master *master, struct capacity_cuts *cuts) {
    const struct residual *residual = master->residual;
    int64_t items = residual->problem->item_count;
    *cuts = (struct capacity_cuts){
        .budget = master->budget,
        .residual = residual,
        .order = BUDGET_RAW(master->budget, sort_slot, 2 * items),
        .rows = BUDGET_RAW(master->budget, int64_t, FIRST_ROOM * (items + 1)),
        .room = FIRST_ROOM};
    if (!cuts->order || !cuts->rows || !order_items(cuts, master)) return false;
    int64_t *row = new_row(cuts);
    for (int32_t item = 0; item < items; item++)
        row[item] = residual->most[item] > 0 ? residual->problem->weight[item] : 0;
    row[items] = residual->total_room;
    if (residual_limits_copies(residual)) add_count(cuts, 1);
    if (residual->counted) add_count(cuts, -1);
    return true;
}

static int64_t copies_that_fit(const struct residual *residual, int32_t item, int64_t room) {
    return min64(residual->most[item], room / residual->problem->weight[item]);
}

static void enter(const struct capacity_cuts *cuts, int32_t item, int64_t size, int64_t *largest) {
    int64_t top = residual_largest_room(cuts->residual),
            weight = cuts->residual->problem->weight[item];
    for (int64_t left = copies_that_fit(cuts->residual, item, top); left > 0; left--) {
        for (int64_t room = top; room >= weight; room--)
            largest[room] = max64(largest[room], largest[room - weight] + size);
        budget_spend(cuts->budget, top - weight);
    }
}

/* The table may hold the item already, which only makes this more cautious. */
static int64_t lifted_size(const struct residual *residual, int32_t item, const int64_t *largest) {
    int64_t size = MOST_LIFTED, weight = residual->problem->weight[item];
    for (int32_t group = residual_group_for(residual, weight); group < residual->group_count;
         group++) {
        int64_t room = residual->group_room[group];
        for (int64_t copies = copies_that_fit(residual, item, room); copies > 0; copies--)
            size = min64(size, (largest[room] - largest[room - copies * weight]) / copies);
    }
    return size;
}

static void round_sizes(const struct master *master, int64_t *sizes) {
    const struct residual *residual = master->residual;
    int32_t items = residual->problem->item_count;
    double highest = 1e-300, count_multiplier = master->center[items];
    for (int32_t item = 0; item < items; item++)
        if (master->pricing.supply[item] > 0)
            highest = fmax(highest, master->center[item] - count_multiplier);
    for (int32_t item = 0; item < items; item++) {
        double size =
            (master->center[residual_leader(residual, item)] - count_multiplier) / highest;
        sizes[item] = residual->most[item] > 0 ? (int64_t)(fmax(0, size) * LARGEST_SIZE) : 0;
    }
}

bool capacity_cuts_add(struct capacity_cuts *cuts, const struct master *master) {
    const struct residual *residual = cuts->residual;
    int32_t items = residual->problem->item_count;
    budget_mark mark = budget_take_mark(cuts->budget);
    int64_t *largest = BUDGET_NEW(cuts->budget, int64_t, residual_largest_room(residual) + 1);
    int64_t *sizes = largest ? new_row(cuts) : NULL;
    if (sizes) {
        round_sizes(master, sizes);
        for (int32_t item = 0; item < items; item++)
            if (sizes[item] > 0) enter(cuts, item, sizes[item], largest);
        sizes[items] = 0;
        for (int32_t group = 0; group < residual->group_count; group++)
            sizes[items] +=
                residual_group_size(residual, group) * largest[residual->group_room[group]];
        for (int32_t at = 0; at < items; at++) {
            int32_t item = sort_entry(cuts->order[at]);
            int64_t size = residual->most[item] > 0 ? lifted_size(residual, item, largest) : 0;
            if (size > sizes[item]) enter(cuts, item, sizes[item] = size, largest);
        }
        budget_spend(cuts->budget, 10 * (int64_t)items * residual->group_count);
        COUNT(cuts->budget, capacity_cuts, 1);
    }
    budget_release(cuts->budget, mark);
    return sizes;
}
