/* Each dimension gets the grid of its finest size, or the finest that holds its room in 18 digits.
 * Sizes add up to whole steps, so rounding the room down loses nothing. */
#include "check/cargo.h"

#include <stdlib.h>

enum { ROOM_DIGITS = 18, WORK_PER_SIZE = 20, NO_CLASS = -1 };

struct candidate {
    wide value;
    mkp_number weight;
    const struct item_rules *rules;
    int64_t copies, class_number;
};

struct dimension {
    enum { OF_CLASSES, OF_ITEMS, OF_RESOURCE, OF_WEIGHT } kind;
    mkp_number limit;
    size_t resource;
    int exponent;
};

struct builder {
    struct budget *budget;
    struct grid *grid;
    struct cargo *cargo;
    struct candidate *candidates;
    int64_t candidate_count;
    struct dimension *dimensions;
    struct parcel *parcels;
    int64_t *sizes;
};

/* ---- The items that the knapsack may take, at a gain ---- */

static int by_class(const void *left, const void *right) {
    const struct candidate *first = left, *second = right;
    return (first->class_number > second->class_number) -
           (first->class_number < second->class_number);
}

static bool fits_alone(const mkp_instance *instance, int32_t knapsack,
                       const struct candidate *candidate) {
    const struct knapsack_rules *rules = knapsack_rules_of(instance, knapsack);
    for (int32_t at = 0; at < candidate->rules->use_count; at++) {
        mkp_amount use = candidate->rules->uses[at];
        const mkp_number *limit = knapsack_limit(rules, use.resource);
        if (limit && decimal_compare(use.amount, *limit) > 0) return false;
    }
    if (rules->has_max_classes && rules->max_classes == 0 && candidate->rules->has_class)
        return false;
    return decimal_compare(candidate->weight, series_at(&instance->capacity, knapsack)) <= 0;
}

static void list_candidates(struct builder *builder, int32_t knapsack) {
    const mkp_instance *instance = builder->grid->instance;
    for (int32_t item = 0; item < instance->items.count; item++) {
        const struct item_rules *rules = item_rules_of(instance, item);
        int32_t copies = instance->items.quantity[item];
        struct offer offer;
        if (copies == 0 || !item_offer(instance, item, knapsack, &offer)) continue;
        struct candidate candidate = {grid_margin(builder->grid, item, offer.profit), offer.weight,
                                      rules, copies,
                                      rules->has_class ? (int64_t)rules->class_number : NO_CLASS};
        if (candidate.value > 0 && fits_alone(instance, knapsack, &candidate))
            builder->candidates[builder->candidate_count++] = candidate;
    }
    qsort(builder->candidates, (size_t)builder->candidate_count, sizeof(struct candidate),
          by_class);
}

static bool opens_class(const struct builder *builder, int64_t at) {
    return builder->candidates[at].class_number !=
           (at > 0 ? builder->candidates[at - 1].class_number : NO_CLASS);
}

/* ---- The dimensions ---- */

static int by_resource(const void *left, const void *right) {
    const mkp_amount *first = left, *second = right;
    return (first->resource > second->resource) - (first->resource < second->resource);
}

static mkp_number amount_in(const struct dimension *dimension, const struct candidate *candidate) {
    if (dimension->kind == OF_WEIGHT) return candidate->weight;
    if (dimension->kind != OF_RESOURCE) return (mkp_number){dimension->kind == OF_ITEMS, 0};
    if (candidate->rules->use_count == 0) return (mkp_number){0};
    const mkp_amount *use =
        bsearch(&(mkp_amount){.resource = dimension->resource}, candidate->rules->uses,
                (size_t)candidate->rules->use_count, sizeof *use, by_resource);
    return use ? use->amount : (mkp_number){0};
}

static int64_t size_in(const struct builder *builder, const struct dimension *dimension,
                       const struct candidate *candidate) {
    return (int64_t)noted_steps(builder->grid, amount_in(dimension, candidate), dimension->exponent,
                                builder->grid->costs);
}

/* Leaves it out if all the candidates fit together. */
static void add_dimension(struct builder *builder, struct dimension dimension) {
    if (budget_spend(builder->budget, WORK_PER_SIZE * builder->candidate_count)) return;
    for (int64_t at = 0; at < builder->candidate_count; at++)
        dimension.exponent =
            min32(dimension.exponent, amount_in(&dimension, &builder->candidates[at]).exponent);
    if (dimension.kind == OF_RESOURCE || dimension.kind == OF_WEIGHT)
        dimension.exponent = max32(dimension.exponent, order_of(dimension.limit) - ROOM_DIGITS);
    wide room = signed_steps(dimension.limit, dimension.exponent, ROUND_DOWN), total = 0;
    for (int64_t at = 0; at < builder->candidate_count; at++) {
        const struct candidate *candidate = &builder->candidates[at];
        total += dimension.kind == OF_CLASSES
                     ? opens_class(builder, at)
                     : (wide)size_in(builder, &dimension, candidate) * candidate->copies;
    }
    if (total <= room) return;
    builder->cargo->room[builder->cargo->dimensions] = (int64_t)room;
    builder->dimensions[builder->cargo->dimensions++] = dimension;
}

/* Classes come first, and weight last. */
static void list_dimensions(struct builder *builder, int32_t knapsack) {
    const mkp_instance *instance = builder->grid->instance;
    const struct knapsack_rules *rules = knapsack_rules_of(instance, knapsack);
    if (rules->has_max_classes)
        add_dimension(builder, (struct dimension){OF_CLASSES, .limit = {rules->max_classes, 0}});
    if (rules->has_max_items)
        add_dimension(builder, (struct dimension){OF_ITEMS, .limit = {rules->max_items, 0}});
    for (int32_t at = 0; at < rules->limit_count; at++)
        add_dimension(builder, (struct dimension){OF_RESOURCE, rules->limits[at].amount,
                                                  .resource = rules->limits[at].resource});
    add_dimension(builder,
                  (struct dimension){OF_WEIGHT, .limit = series_at(&instance->capacity, knapsack)});
}

/* ---- The parcels ---- */

static void open_batch(struct builder *builder, bool ticketed) {
    struct cargo *cargo = builder->cargo;
    cargo->batches[cargo->batch_count++] =
        (struct batch){&builder->parcels[cargo->parcel_count], 0, ticketed};
}

/* Adds it to the last batch. Returns its sizes, which are all 0. */
static int64_t *add_parcel(struct builder *builder, wide value) {
    struct cargo *cargo = builder->cargo;
    int64_t *size = &builder->sizes[cargo->parcel_count * cargo->dimensions];
    builder->parcels[cargo->parcel_count++] = (struct parcel){value, size};
    cargo->batches[cargo->batch_count - 1].count++;
    cargo->total_value += value;
    return size;
}

/* Parcels of 1, 2, 4, ... copies and the rest make up any number of copies that fits. */
static void add_copies(struct builder *builder, const struct candidate *candidate, bool ticketed) {
    const struct cargo *cargo = builder->cargo;
    int64_t left = candidate->copies;
    for (int32_t at = 0; at < cargo->dimensions; at++) {
        int64_t size = size_in(builder, &builder->dimensions[at], candidate);
        if (size > 0) left = min64(left, cargo->room[at] / size);
    }
    for (int64_t most = 1; left > 0; left -= most, most *= 2) {
        int64_t copies = min64(most, left);
        if (!ticketed) open_batch(builder, false);
        int64_t *size = add_parcel(builder, candidate->value * copies);
        for (int32_t at = 0; at < cargo->dimensions; at++)
            size[at] = size_in(builder, &builder->dimensions[at], candidate) * copies;
    }
}

static bool list_parcels(struct builder *builder) {
    struct cargo *cargo = builder->cargo;
    bool by_ticket = cargo->dimensions > 0 && builder->dimensions[0].kind == OF_CLASSES;
    int64_t most = 0;
    for (int64_t at = 0; at < builder->candidate_count; at++) {
        most += by_ticket && opens_class(builder, at);
        for (int64_t copies = builder->candidates[at].copies; copies > 0; copies /= 2) most++;
    }
    cargo->batches = BUDGET_RAW(builder->budget, struct batch, most);
    builder->parcels = BUDGET_RAW(builder->budget, struct parcel, most);
    builder->sizes = BUDGET_NEW(builder->budget, int64_t, cargo->dimensions * most);
    if (!cargo->batches || !builder->parcels || !builder->sizes) return false;
    for (int64_t at = 0; at < builder->candidate_count; at++) {
        const struct candidate *candidate = &builder->candidates[at];
        if (budget_spend(builder->budget, WORK_PER_SIZE * (int64_t)cargo->dimensions)) return false;
        if (by_ticket && opens_class(builder, at)) {
            open_batch(builder, true);
            add_parcel(builder, 0)[0] = 1;
        }
        add_copies(builder, candidate, by_ticket && candidate->class_number != NO_CLASS);
    }
    return true;
}

bool cargo_build(struct budget *budget, struct grid *grid, int32_t knapsack, struct cargo *cargo) {
    int32_t item_count = grid->instance->items.count;
    int32_t most_dimensions = knapsack_rules_of(grid->instance, knapsack)->limit_count + 3;
    *cargo = (struct cargo){.room = BUDGET_RAW(budget, int64_t, most_dimensions)};
    struct builder builder = {budget, grid, cargo,
                              .candidates = BUDGET_RAW(budget, struct candidate, item_count),
                              .dimensions = BUDGET_RAW(budget, struct dimension, most_dimensions)};
    if (!cargo->room || !builder.candidates || !builder.dimensions ||
        budget_spend(budget, WORK_PER_SIZE * (int64_t)item_count))
        return false;
    list_candidates(&builder, knapsack);
    list_dimensions(&builder, knapsack);
    return !budget_stopped(budget) && list_parcels(&builder);
}
