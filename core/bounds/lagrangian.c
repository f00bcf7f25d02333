/* Values are multiplied by the denominator of e, which makes them whole. Where that would overflow
 * they are rounded up on a coarser scale, and the patterns found are then valued exactly. */
#include "bounds/lagrangian.h"

#include "bounds/linear.h"

#define MOST_TOTAL (INT64_C(1) << 61)

/* min(p, e w), times the denominator of e. */
static wide exact_value(const struct problem *problem, struct critical critical, int32_t item) {
    return item < critical.item ? (wide)critical.profit * problem->weight[item]
                                : (wide)critical.weight * problem->profit[item];
}

static int64_t scaled_value(const struct problem *problem, struct critical critical, int32_t item,
                            int64_t scale) {
    wide value = exact_value(problem, critical, item);
    if (scale == critical.weight) return (int64_t)value;
    return (int64_t)(value / critical.weight * scale +
                     (value % critical.weight * scale + critical.weight - 1) / critical.weight);
}

static void prove(struct run *run, struct critical critical, int64_t scale,
                  const struct knapsack_answer *answers) {
    const struct problem *problem = run->problem;
    wide refunds = 0, found = 0, upper = 0;
    for (int32_t item = 0; item < critical.item; item++)
        refunds += problem->copies[item] * ((wide)critical.weight * problem->profit[item] -
                                            exact_value(problem, critical, item));
    for (int32_t type = 0; type < problem->type_count; type++) {
        const struct knapsack_answer *answer = &answers[type];
        upper += (wide)answer->upper * problem->quantity[type];
        for (int32_t at = 0; at < answer->pick_count; at++)
            found += exact_value(problem, critical, answer->picks[at].item) *
                     answer->picks[at].copies * problem->quantity[type];
    }
    run_prove_at_least(run, MKP_LAGRANGIAN, fine_below(refunds + found, critical.weight));
    if (scale == critical.weight)
        run_prove_at_most(run, MKP_LAGRANGIAN, fine_above(refunds + upper, scale));
    else if (upper / scale <= problem->total_profit)
        run_prove_at_most(run, MKP_LAGRANGIAN,
                          fine_above(refunds, critical.weight) + fine_above(upper, scale));
}

void lagrangian_bound(struct run *run, struct knapsack_effort effort) {
    const struct problem *problem = run->problem;
    struct critical critical = linear_critical(problem, problem->copies);
    budget_mark mark = budget_take_mark(run->budget);
    int64_t *values = BUDGET_RAW(run->budget, int64_t, problem->item_count);
    struct knapsack_answer *answers =
        BUDGET_RAW(run->budget, struct knapsack_answer, problem->type_count);
    if (values && answers) {
        int64_t largest = problem->capacity[problem->type_count - 1], total = 1;
        for (int32_t item = 0; item < problem->item_count; item++)
            if (problem->weight[item] <= largest)
                total += problem->profit[item] * problem->copies[item];
        int64_t scale = min64(critical.weight, max64(1, MOST_TOTAL / total));
        for (int32_t item = 0; item < problem->item_count; item++)
            values[item] =
                problem->weight[item] <= largest ? scaled_value(problem, critical, item, scale) : 0;
        struct knapsack_items items = {problem->item_count, values, problem->weight,
                                       problem->copies};
        if (knapsack_solve_each(run->budget, &items, problem->capacity, problem->type_count, effort,
                                answers))
            prove(run, critical, scale, answers);
    }
    budget_release(run->budget, mark);
}
