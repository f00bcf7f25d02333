#include "exact/variant.h"

/* Gives the result its arrays, and then, from `mark` on, the summands theirs. */
static bool allocate(struct budget *budget, int64_t count, struct condensed *result,
                     budget_mark *mark, struct summands *summands) {
    *result = (struct condensed){.below = BUDGET_NEW(budget, int64_t, count),
                                 .above = BUDGET_NEW(budget, int64_t, count)};
    *mark = budget_take_mark(budget);
    *summands = (struct summands){count, BUDGET_NEW(budget, mkp_number, count),
                                  BUDGET_NEW(budget, int32_t, count)};
    return result->below && result->above && summands->value && summands->copies;
}

/* True if an item that counts was left out. */
static bool list_items(const mkp_instance *instance, const struct series *series,
                       const struct summands *summands) {
    mkp_number largest = instance_largest_capacity(instance);
    bool left_out = false;
    for (int32_t item = 0; item < instance->items.count; item++)
        if (item_may_be_packed(instance, item, largest)) {
            summands->value[item] = series_at(series, item);
            summands->copies[item] = instance->items.quantity[item];
        } else {
            left_out |= item_counts(instance, item);
        }
    return left_out;
}

bool variant_condense_sizes(struct budget *budget, const mkp_instance *instance,
                            struct condensed_sizes *sizes) {
    int64_t first = instance->items.count;
    struct summands summands;
    budget_mark mark = 0;
    bool done =
        allocate(budget, first + instance->knapsacks.count, &sizes->steps, &mark, &summands);
    if (done) {
        bool left_out = list_items(instance, &instance->weight, &summands);
        for (int32_t entry = 0; entry < instance->knapsacks.count; entry++) {
            if (instance->knapsacks.quantity[entry] == 0) continue;
            summands.value[first + entry] = series_at(&instance->capacity, entry);
            summands.copies[first + entry] = instance->knapsacks.quantity[entry];
        }
        done = condense(budget, &summands, first, &sizes->steps);
        sizes->sharper = done && (left_out || sizes->steps.exact || sizes->steps.structured);
    }
    budget_release(budget, mark);
    return done;
}

bool variant_condense_profits(struct budget *budget, const mkp_instance *instance,
                              struct condensed *profits) {
    struct summands summands;
    budget_mark mark = 0;
    bool done = allocate(budget, instance->items.count, profits, &mark, &summands);
    if (done) {
        list_items(instance, &instance->profit, &summands);
        done = condense(budget, &summands, summands.count, profits);
    }
    budget_release(budget, mark);
    return done;
}

bool variant_build(struct budget *budget, const struct scaling *scaling, const int64_t *profit,
                   const struct condensed *sizes, enum fit fit, struct scaling *variant) {
    const mkp_instance *instance = scaling->instance;
    int32_t count = instance->items.count;
    *variant = *scaling;
    struct problem_source *source = &variant->source;
    if (sizes) {
        source->weight = fit == FIT_LOOSE ? sizes->below : sizes->above;
        source->capacity = (fit == FIT_LOOSE ? sizes->above : sizes->below) + count;
        variant->weight_grid.exact = sizes->exact;
    }
    int64_t *own_profit = BUDGET_RAW(budget, int64_t, count);
    int64_t *own_weight = BUDGET_RAW(budget, int64_t, count);
    if (!own_profit || !own_weight) return false;
    mkp_number largest = instance_largest_capacity(instance);
    for (int32_t item = 0; item < count; item++) {
        bool stays = item_may_be_packed(instance, item, largest);
        own_profit[item] = stays ? profit[item] : 0;
        own_weight[item] = stays ? source->weight[item] : 1; /* not to pass for weightless */
    }
    source->profit = own_profit;
    source->weight = own_weight;
    return !budget_poll(budget) && scaling_make_problem(budget, variant);
}
