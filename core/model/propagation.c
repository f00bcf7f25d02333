#include "model/propagation.h"

static bool has_place(struct budget *budget, const struct residual *residual, int32_t item) {
    int32_t group = residual->group_count;
    struct terms terms;
    while (group > 0 &&
           !residual_takes(residual, item, residual_group_knapsack(residual, group - 1), &terms))
        group--;
    budget_spend(budget, 5 + 5 * (int64_t)(residual->group_count - group));
    return group > 0;
}

static bool is_in(const struct residual *residual, int32_t item) {
    return residual->placed[item] + residual->least[item] > 0;
}

static bool falls_short(const struct residual *residual, int32_t item) {
    return residual->placed[item] + residual->most[item] < residual->problem->copies[item];
}

/* An item joins the stack only when it comes to be in, and so at most once. */
static void oblige_needs(struct residual *residual, int32_t *stack) {
    const struct problem *problem = residual->problem;
    const struct links *needs = &problem->rules->needs;
    int32_t count = 0;
    for (int32_t item = 0; item < problem->item_count; item++)
        if (is_in(residual, item)) stack[count++] = item;
    while (count > 0) {
        int32_t item = stack[--count];
        for (int32_t at = needs->first[item]; at < needs->first[item + 1]; at++) {
            int32_t needed = needs->item[at];
            if (!is_in(residual, needed)) stack[count++] = needed;
            residual->least[needed] = problem->copies[needed] - residual->placed[needed];
        }
    }
}

static void bar_dependants(struct residual *residual, int32_t *stack) {
    const struct links *needed_by = &residual->problem->rules->needed_by;
    int32_t count = 0;
    for (int32_t item = 0; item < residual->problem->item_count; item++)
        if (falls_short(residual, item)) stack[count++] = item;
    while (count > 0) {
        int32_t item = stack[--count];
        for (int32_t at = needed_by->first[item]; at < needed_by->first[item + 1]; at++) {
            int32_t dependant = needed_by->item[at];
            if (!falls_short(residual, dependant) && residual->most[dependant] > 0)
                stack[count++] = dependant;
            residual->most[dependant] = 0;
        }
    }
}

bool propagate_rules(struct budget *budget, struct residual *residual) {
    const struct problem *problem = residual->problem;
    residual_regroup(residual);
    for (int32_t item = 0; item < problem->item_count && !budget_stopped(budget); item++)
        if (residual->most[item] > 0 && !has_place(budget, residual, item))
            residual->most[item] = 0;
    if (problem->rules->needs.first[problem->item_count] > 0) {
        budget_mark mark = budget_take_mark(budget);
        int32_t *stack = BUDGET_RAW(budget, int32_t, problem->item_count);
        if (!stack) return false;
        oblige_needs(residual, stack);
        bar_dependants(residual, stack);
        budget_release(budget, mark);
    }
    for (int32_t item = 0; item < problem->item_count; item++)
        if (residual->least[item] > residual->most[item]) return false;
    return !budget_stopped(budget);
}
