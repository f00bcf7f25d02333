/* Entries are merged only where they are equal in everything. An item that is linked or restricted
 * stands alone, and so does a knapsack that an item names. */
#include "instance/rule_scaling.h"

#include "instance/entry_rules.h"
#include "instance/loads.h"
#include "instance/placement.h"
#include "instance/rule_grids.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An entry is a row of integers: these, and then its uses or limits. */
enum { ALONE, MONEY, CLASS, REQUIRED, AMOUNTS };
enum { NO_RESOURCE = -1 };

/* The rows of the items or of the knapsacks, and their kinds. */
struct table {
    int32_t count, width, kind_count, copy_count;
    const int32_t *quantity;
    int64_t *rows;
    int32_t *kind_of; /* or LEFT_OUT */
    int32_t *sample;  /* an entry of each kind */
    int32_t *first_of_entry, *first_of_kind, *copies;
};

struct builder {
    struct budget *budget;
    const mkp_instance *instance;
    bool moneyless, sizes_exact;
    struct grid grids[GRID_COUNT];
    int32_t resource_of[MKP_MAX_RESOURCES], count_resource;
    struct table items, knapsacks;
    struct problem *problem;
    struct rules *rules;
};

static int64_t *row_of(const struct table *table, int32_t entry) {
    return &table->rows[(ptrdiff_t)entry * table->width];
}

static int64_t money(const struct builder *builder, mkp_number number, enum rounding rounding) {
    return builder->moneyless ? 0 : grid_steps(builder->grids[MONEY_GRID], number, rounding);
}

static int64_t size(const struct builder *builder, size_t grid, mkp_number number) {
    return grid_steps(builder->grids[grid], number, ROUND_DOWN);
}

/* Only resources that are limited somewhere get a number. */
static void number_resources(struct builder *builder) {
    int32_t count = 1;
    builder->count_resource = NO_RESOURCE;
    builder->sizes_exact = builder->grids[WEIGHT_GRID].exact;
    for (int at = 0; at < MKP_MAX_RESOURCES; at++) builder->resource_of[at] = NO_RESOURCE;
    for (int32_t knapsack = 0; knapsack < builder->instance->knapsacks.count; knapsack++) {
        const struct knapsack_rules *rules = knapsack_rules_of(builder->instance, knapsack);
        if (rules->has_max_items && builder->count_resource == NO_RESOURCE)
            builder->count_resource = count++;
        for (int32_t at = 0; at < rules->limit_count; at++) {
            size_t resource = rules->limits[at].resource;
            if (builder->resource_of[resource] == NO_RESOURCE)
                builder->resource_of[resource] = count++;
            builder->sizes_exact &= builder->grids[RESOURCE_GRIDS + resource].exact;
        }
    }
    builder->rules->resource_count = count;
}

static bool open_table(struct builder *builder, int32_t count, const int32_t *quantity,
                       struct table *table) {
    struct budget *budget = builder->budget;
    int32_t width = AMOUNTS + builder->rules->resource_count;
    *table = (struct table){.count = count,
                            .width = width,
                            .quantity = quantity,
                            .rows = BUDGET_NEW(budget, int64_t, (int64_t)count * width),
                            .kind_of = BUDGET_RAW(budget, int32_t, count),
                            .sample = BUDGET_RAW(budget, int32_t, count),
                            .first_of_entry = BUDGET_RAW(budget, int32_t, count),
                            .first_of_kind = BUDGET_NEW(budget, int32_t, count + 1),
                            .copies = BUDGET_NEW(budget, int32_t, count)};
    return table->rows && table->kind_of && table->sample && table->first_of_entry &&
           table->first_of_kind && table->copies;
}

static void set_apart(const struct table *table, int32_t entry) {
    row_of(table, entry)[ALONE] = entry + 1;
}

static void write_item(const struct builder *builder, int32_t item) {
    const mkp_instance *instance = builder->instance;
    const struct item_rules *rules = item_rules_of(instance, item);
    int64_t *row = row_of(&builder->items, item);
    row[MONEY] = money(builder, series_at(&instance->profit, item), ROUND_UP);
    row[CLASS] = rules->has_class ? (int64_t)rules->class_number : NO_CLASS;
    row[REQUIRED] = rules->required;
    row[AMOUNTS] = size(builder, WEIGHT_GRID, series_at(&instance->weight, item));
    if (builder->count_resource != NO_RESOURCE) row[AMOUNTS + builder->count_resource] = 1;
    for (const mkp_amount *use = rules->uses; use && use < rules->uses + rules->use_count; use++)
        if (builder->resource_of[use->resource] != NO_RESOURCE)
            row[AMOUNTS + builder->resource_of[use->resource]] =
                size(builder, RESOURCE_GRIDS + use->resource, use->amount);
    if (rules->restricted || rules->needed_count > 0 || !builder->sizes_exact)
        set_apart(&builder->items, item);
    for (int32_t at = 0; at < rules->needed_count; at++)
        set_apart(&builder->items, rules->needed[at]);
    for (int32_t at = 0; at < rules->offer_count; at++)
        set_apart(&builder->knapsacks, rules->offers[at].knapsack);
}

static void write_knapsack(const struct builder *builder, int32_t knapsack) {
    const struct knapsack_rules *rules = knapsack_rules_of(builder->instance, knapsack);
    int64_t *row = row_of(&builder->knapsacks, knapsack);
    row[MONEY] = money(builder, rules->cost, ROUND_DOWN);
    row[CLASS] = rules->has_max_classes ? rules->max_classes : ANY_CLASSES;
    for (int32_t at = AMOUNTS; at < builder->knapsacks.width; at++) row[at] = NO_LIMIT;
    row[AMOUNTS] = size(builder, WEIGHT_GRID, series_at(&builder->instance->capacity, knapsack));
    if (rules->has_max_items)
        row[AMOUNTS + builder->count_resource] = min64(rules->max_items, NO_LIMIT);
    for (const mkp_amount *at = rules->limits; at && at < rules->limits + rules->limit_count; at++)
        row[AMOUNTS + builder->resource_of[at->resource]] =
            size(builder, RESOURCE_GRIDS + at->resource, at->amount);
    if (!builder->sizes_exact) set_apart(&builder->knapsacks, knapsack);
}

static int compare_rows(const struct table *table, int32_t left, int32_t right) {
    const int64_t *first = row_of(table, left), *second = row_of(table, right);
    for (int32_t at = 0; at < table->width; at++)
        if (first[at] != second[at]) return first[at] < second[at] ? -1 : 1;
    return 0;
}

static int by_row(const void *first, const void *second, void *table) {
    int32_t left = *(const int32_t *)first, right = *(const int32_t *)second;
    int order = compare_rows(table, left, right);
    return order ? order : left - right;
}

/* Entries that stand alone keep their order. */
static void merge(struct table *table) {
    int32_t *order = table->sample, count = 0; /* each is read before it is overwritten */
    for (int32_t entry = 0; entry < table->count; entry++) {
        table->kind_of[entry] = table->first_of_entry[entry] = LEFT_OUT;
        if (table->quantity[entry] > 0) order[count++] = entry;
    }
    qsort_r(order, (size_t)count, sizeof *order, by_row, table);
    for (int32_t at = 0; at < count; at++) {
        int32_t entry = order[at];
        if (at == 0 || compare_rows(table, table->sample[table->kind_count - 1], entry) != 0)
            table->sample[table->kind_count++] = entry;
        table->kind_of[entry] = table->kind_count - 1;
        table->first_of_entry[entry] = table->copy_count;
        table->copies[table->kind_count - 1] += table->quantity[entry];
        table->first_of_kind[table->kind_count] = table->copy_count += table->quantity[entry];
    }
}

static bool allocate(struct builder *builder) {
    struct budget *budget = builder->budget;
    struct rules *rules = builder->rules;
    int64_t items = builder->items.kind_count, types = builder->knapsacks.kind_count;
    int64_t offers = 0, needs = 0;
    for (int32_t item = 0; item < builder->items.count; item++) {
        offers += item_rules_of(builder->instance, item)->offer_count;
        needs += item_rules_of(builder->instance, item)->needed_count;
    }
    if (offers + needs + items > INT32_MAX) return false;
    *builder->problem = (struct problem){.rules = rules,
                                         .item_count = builder->items.kind_count,
                                         .profit = BUDGET_NEW(budget, int64_t, items),
                                         .copies = builder->items.copies,
                                         .first_copy = builder->items.first_of_kind,
                                         .copy_count = builder->items.copy_count,
                                         .type_count = builder->knapsacks.kind_count,
                                         .quantity = builder->knapsacks.copies,
                                         .first_knapsack = builder->knapsacks.first_of_kind,
                                         .knapsack_count = builder->knapsacks.copy_count};
    return builder->problem->profit &&
           (rules->uses = BUDGET_RAW(budget, int64_t, items * rules->resource_count)) &&
           (rules->limits = BUDGET_RAW(budget, int64_t, types * rules->resource_count)) &&
           (rules->restricted = BUDGET_RAW(budget, bool, items)) &&
           (rules->first_terms = BUDGET_NEW(budget, int32_t, items + 1)) &&
           (rules->terms = BUDGET_RAW(budget, struct terms, offers)) &&
           (rules->class_of = BUDGET_RAW(budget, int32_t, items)) &&
           (rules->required = BUDGET_RAW(budget, bool, items)) &&
           (rules->needs.first = BUDGET_NEW(budget, int32_t, items + 1)) &&
           (rules->needs.item = BUDGET_RAW(budget, int32_t, needs)) &&
           (rules->needed_by.first = BUDGET_NEW(budget, int32_t, items + 2)) &&
           (rules->needed_by.item = BUDGET_RAW(budget, int32_t, needs)) &&
           (rules->takers.first = BUDGET_NEW(budget, int32_t, types + 3)) &&
           (rules->takers.item = BUDGET_RAW(budget, int32_t, offers + items)) &&
           (rules->members.first = BUDGET_NEW(budget, int32_t, items + 2)) &&
           (rules->members.item = BUDGET_RAW(budget, int32_t, items)) &&
           (rules->cost = BUDGET_RAW(budget, int64_t, types)) &&
           (rules->max_classes = BUDGET_RAW(budget, int32_t, types)) &&
           (rules->type_of = BUDGET_RAW(budget, int32_t, builder->knapsacks.copy_count));
}

/* Sets a restricted item's terms, profit and least weight. Returns its lowest profit. */
static int64_t describe_offers(const struct builder *builder, int32_t item,
                               const struct item_rules *sent) {
    struct rules *rules = builder->rules;
    struct terms *first = &rules->terms[rules->first_terms[item]], *end = first;
    int64_t best = INT64_MIN, worst = INT64_MAX, lightest = INT64_MAX;
    for (const struct offer *at = sent->offers; at && at < sent->offers + sent->offer_count; at++) {
        int32_t type = builder->knapsacks.kind_of[at->knapsack];
        if (type == LEFT_OUT) continue;
        int64_t profit = money(builder, at->profit, ROUND_UP);
        *end = (struct terms){type, -profit, size(builder, WEIGHT_GRID, at->weight)};
        best = max64(best, profit);
        worst = min64(worst, profit);
        lightest = min64(lightest, end++->weight);
    }
    if (end == first) best = worst = lightest = 0;
    for (struct terms *terms = first; terms < end; terms++) terms->loss += best;
    rules->first_terms[item + 1] = (int32_t)(end - rules->terms);
    rules->uses[(ptrdiff_t)item * rules->resource_count] = lightest;
    builder->problem->profit[item] = best;
    return worst;
}

static void describe_item(const struct builder *builder, int32_t item) {
    struct problem *problem = builder->problem;
    struct rules *rules = builder->rules;
    const struct item_rules *sent = item_rules_of(builder->instance, builder->items.sample[item]);
    const int64_t *row = row_of(&builder->items, builder->items.sample[item]);
    memcpy(&rules->uses[(ptrdiff_t)item * rules->resource_count], row + AMOUNTS,
           (size_t)rules->resource_count * sizeof *row);
    rules->required[item] = row[REQUIRED];
    rules->restricted[item] = sent->restricted;
    rules->first_terms[item + 1] = rules->first_terms[item];
    problem->profit[item] = row[MONEY];
    int64_t worst = sent->restricted ? describe_offers(builder, item, sent) : row[MONEY];
    int64_t gain = max64(problem->profit[item], 0), harm = max64(-worst, 0);
    problem->total_profit += gain * problem->copies[item];
    rules->offset += harm * problem->copies[item];
    rules->largest = max64(rules->largest, gain + harm);

    int32_t end = rules->needs.first[item];
    for (int32_t at = 0; at < sent->needed_count; at++)
        if (builder->items.kind_of[sent->needed[at]] != LEFT_OUT)
            rules->needs.item[end++] = builder->items.kind_of[sent->needed[at]];
    rules->needs.first[item + 1] = end;
}

static void describe_type(const struct builder *builder, int32_t type) {
    const struct problem *problem = builder->problem;
    struct rules *rules = builder->rules;
    const int64_t *row = row_of(&builder->knapsacks, builder->knapsacks.sample[type]);
    memcpy(&rules->limits[(ptrdiff_t)type * rules->resource_count], row + AMOUNTS,
           (size_t)rules->resource_count * sizeof *row);
    rules->cost[type] = row[MONEY];
    rules->offset += row[MONEY] * min32(problem->quantity[type], problem->copy_count);
    rules->largest = max64(rules->largest, row[MONEY]);
    bool binds = row[CLASS] < rules->class_count;
    rules->max_classes[type] = binds ? (int32_t)row[CLASS] : ANY_CLASSES;
    if (binds) rules->class_slots = max32(rules->class_slots, max32(1, (int32_t)row[CLASS]));
    for (int32_t at = problem->first_knapsack[type]; at < problem->first_knapsack[type + 1]; at++)
        rules->type_of[at] = type;
}

static int64_t class_sent(const struct table *items, int32_t item) {
    return row_of(items, items->sample[item])[CLASS];
}

static int by_class(const void *first, const void *second, void *items) {
    int64_t left = class_sent(items, *(const int32_t *)first),
            right = class_sent(items, *(const int32_t *)second);
    return (left > right) - (left < right);
}

static void number_classes(struct builder *builder, int32_t *order) {
    struct table *items = &builder->items;
    for (int32_t item = 0; item < items->kind_count; item++) order[item] = item;
    qsort_r(order, (size_t)items->kind_count, sizeof *order, by_class, items);
    int64_t last = NO_CLASS;
    for (int32_t at = 0; at < items->kind_count; at++) {
        builder->rules->class_count += class_sent(items, order[at]) != last;
        last = class_sent(items, order[at]);
        builder->rules->class_of[order[at]] = builder->rules->class_count - 1;
    }
}

/* A counting sort fills the lists: the first pass counts, and the second places. */
static void enlist(const struct links *links, int pass, int32_t list, int32_t item) {
    if (pass == 0)
        links->first[list + 2]++;
    else
        links->item[links->first[list + 1]++] = item;
}

static void add_up_counts(const struct links *links, int32_t lists) {
    for (int32_t list = 0; list < lists; list++) links->first[list + 2] += links->first[list + 1];
}

static void index_items(const struct problem *problem) {
    const struct rules *rules = problem->rules;
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t item = 0; item < problem->item_count; item++) {
            for (int32_t at = rules->needs.first[item]; at < rules->needs.first[item + 1]; at++)
                enlist(&rules->needed_by, pass, rules->needs.item[at], item);
            for (int32_t at = rules->first_terms[item]; at < rules->first_terms[item + 1]; at++)
                enlist(&rules->takers, pass, rules->terms[at].type, item);
            if (!rules->restricted[item]) enlist(&rules->takers, pass, problem->type_count, item);
            if (rules->class_of[item] != NO_CLASS)
                enlist(&rules->members, pass, rules->class_of[item], item);
        }
        if (pass > 0) return;
        add_up_counts(&rules->needed_by, problem->item_count);
        add_up_counts(&rules->takers, problem->type_count + 1);
        add_up_counts(&rules->members, rules->class_count);
    }
}

static void require_needs(struct rules *rules, int32_t items, int32_t *stack) {
    int32_t count = 0;
    for (int32_t item = 0; item < items; item++)
        if (rules->required[item]) stack[count++] = item;
    while (count > 0) {
        int32_t item = stack[--count];
        for (int32_t at = rules->needs.first[item]; at < rules->needs.first[item + 1]; at++)
            if (!rules->required[rules->needs.item[at]])
                rules->required[stack[count++] = rules->needs.item[at]] = true;
    }
}

/* Out of memory, it stops the budget, so that no proof rests on a packing wrongly refused. */
static bool really_fits(const void *context, const int32_t *packing) {
    const struct scaling *scaling = context;
    int32_t *places = reallocarray(NULL, (size_t)scaling->problem.copy_count + 1, sizeof *places);
    struct loads loads = {0};
    mkp_error error = places && placement_from_packing(scaling, packing, places)
                          ? loads_build(scaling->instance, places, &loads)
                          : MKP_ERROR_MEMORY;
    if (error == MKP_ERROR_MEMORY) budget_stop(scaling->budget, MKP_STOP_MEMORY_LIMIT);
    loads_free(&loads);
    free(places);
    return !error;
}

static mkp_error tabulate(struct builder *builder) {
    const mkp_instance *instance = builder->instance;
    int32_t *copies = BUDGET_RAW(builder->budget, int32_t, instance->knapsacks.count);
    if (!copies ||
        !open_table(builder, instance->items.count, instance->items.quantity, &builder->items) ||
        !open_table(builder, instance->knapsacks.count, copies, &builder->knapsacks))
        return MKP_ERROR_MEMORY;
    int64_t total = 0;
    for (int32_t knapsack = 0; knapsack < instance->knapsacks.count; knapsack++) {
        total += copies[knapsack] = knapsack_copies(instance, knapsack);
        write_knapsack(builder, knapsack);
    }
    if (total > INT32_MAX / 4) return MKP_ERROR_MEMORY;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (instance->items.quantity[item] > 0) write_item(builder, item);
    merge(&builder->items);
    merge(&builder->knapsacks);
    return MKP_OK;
}

/* What lies above the last multiple of all uses is of no use. */
static void trim_limits(const struct problem *problem, struct rules *rules) {
    for (int32_t resource = 0; resource < rules->resource_count; resource++) {
        int64_t step = 0;
        for (int32_t item = 0; item < problem->item_count && step != 1; item++)
            step = gcd64(step, rules_uses(rules, item)[resource]);
        for (int32_t at = 0; resource == 0 && at < rules->first_terms[problem->item_count]; at++)
            step = gcd64(step, rules->terms[at].weight);
        for (int32_t type = 0; step > 1 && type < problem->type_count; type++) {
            int64_t *limit = &rules->limits[(ptrdiff_t)type * rules->resource_count + resource];
            if (*limit < NO_LIMIT) *limit -= *limit % step;
        }
    }
}

static bool describe(struct builder *builder) {
    struct problem *problem = builder->problem;
    int32_t *scratch = BUDGET_RAW(builder->budget, int32_t, builder->items.kind_count);
    if (!scratch || !allocate(builder)) return false;
    number_classes(builder, scratch);
    for (int32_t item = 0; item < problem->item_count; item++) describe_item(builder, item);
    for (int32_t type = 0; type < problem->type_count; type++) describe_type(builder, type);
    index_items(problem);
    require_needs(builder->rules, problem->item_count, scratch);
    problem->total_profit += builder->rules->offset;
    return true;
}

/* The penalty is what a multiplier may exceed its profit by. The scale keeps multipliers short
 * enough to print, and their total within 2^60. */
static void choose_precision(struct problem *problem, struct rules *rules, int64_t factor) {
    int64_t copies = max32(problem->copy_count, 1);
    double room = fmin(0x1p59 / (double)copies, 0x1p51);
    rules->penalty = (int64_t)fmin(tuning.rule_penalty * (double)rules->largest, room);
    double top = (double)(rules->penalty + rules->largest);
    double limit = fmin(room / top, 4e14 / top / (double)factor);
    for (problem->multiplier_scale = 1; (double)problem->multiplier_scale * 10 <= limit;)
        problem->multiplier_scale *= 10;
}

mkp_error rule_scaling_build(struct budget *budget, const mkp_instance *instance, bool moneyless,
                             struct scaling *scaling) {
    struct builder *builder = BUDGET_NEW(budget, struct builder, 1);
    struct rules *rules = BUDGET_RAW(budget, struct rules, 1);
    if (!builder || !rules) return MKP_ERROR_MEMORY;
    *scaling = (struct scaling){.instance = instance, .budget = budget};
    *rules = (struct rules){.offset = 1, .largest = 1, .context = scaling};
    *builder = (struct builder){.budget = budget,
                                .instance = instance,
                                .moneyless = moneyless,
                                .problem = &scaling->problem,
                                .rules = rules};
    mkp_error error = rule_grids_fit(budget, instance, builder->grids);
    if (error) return error;
    number_resources(builder);
    error = tabulate(builder);
    if (error) return error;
    if (!describe(builder)) return MKP_ERROR_MEMORY;

    if (builder->sizes_exact)
        trim_limits(&scaling->problem, rules);
    else
        rules->really_fits = really_fits;
    scaling->profit_grid =
        moneyless ? (struct grid){.factor = 1, .exact = true} : builder->grids[MONEY_GRID];
    scaling->weight_grid.exact = builder->sizes_exact;
    choose_precision(&scaling->problem, rules, scaling->profit_grid.factor);
    scaling->source = (struct problem_source){.item_count = instance->items.count,
                                              .copies = instance->items.quantity,
                                              .knapsack_entries = instance->knapsacks.count,
                                              .quantity = builder->knapsacks.quantity};
    scaling->origin =
        (struct problem_origin){builder->items.first_of_entry, builder->knapsacks.first_of_entry};
    scaling->kind_of = builder->items.kind_of;
    return MKP_OK;
}
