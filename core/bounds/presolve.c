#include "bounds/presolve.h"

struct knapsack_effort reduce_effort(const struct residual *residual) {
    return (struct knapsack_effort){0, tuning.reduction_work +
                                           tuning.reduction_work_per_item *
                                               (int64_t)residual->problem->item_count};
}

void reduce_rooms(struct budget *budget, struct residual *residual) {
    if (!tuning.use_room_reduction) return;
    enum technique outer = budget_enter(budget, TECHNIQUE_PRESOLVE);
    const struct problem *problem = residual->problem;
    budget_mark mark = budget_take_mark(budget);
    struct knapsack_items items = {problem->item_count, problem->weight, problem->weight,
                                   residual->most};
    struct knapsack_answer *fills =
        BUDGET_RAW(budget, struct knapsack_answer, residual->group_count);
    if (fills && knapsack_solve_each(budget, &items, residual->group_room, residual->group_count,
                                     reduce_effort(residual), fills)) {
        for (int32_t group = 0; group < residual->group_count; group++)
            for (int32_t at = residual->group_start[group]; at < residual->group_start[group + 1];
                 at++)
                residual->room[sort_entry(residual->knapsacks[at])] =
                    min64(fills[group].upper, residual->group_room[group]);
        residual_regroup(residual);
    }
    budget_release(budget, mark);
    budget_leave(budget, outer);
}

/* Each copy is priced as high as the best of its class, which must not overflow. */
static bool suits_classes(const struct problem *problem, const struct weight_classes *classes) {
    wide total = 0;
    for (int32_t item = 0; item < problem->item_count; item++)
        total += (wide)problem->copies[item] * problem->profit[classes->leader[item]];
    return classes->count <= tuning.most_classes &&
           (int64_t)classes->count * tuning.items_per_class <= problem->item_count &&
           total <= INT64_C(1) << 56;
}

bool presolve_residual(struct budget *budget, const struct residual *sent,
                       struct residual *reduced) {
    if (!residual_clone(budget, sent, reduced)) return false;
    reduce_rooms(budget, reduced);
    if (!tuning.use_weight_classes) return true;
    budget_mark mark = budget_take_mark(budget);
    const struct weight_classes *classes = weight_classes_of(budget, sent->problem);
    if (classes && suits_classes(sent->problem, classes))
        reduced->classes = classes;
    else
        budget_release(budget, mark);
    return classes;
}
