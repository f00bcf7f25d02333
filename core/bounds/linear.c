#include "bounds/linear.h"

static struct critical fill(const struct problem *problem, int64_t *profit, int64_t *room) {
    *profit = 0;
    *room = problem->total_capacity;
    for (int32_t item = 0; item < problem->item_count; item++) {
        int64_t weight = problem->weight[item] * problem->copies[item];
        if (weight > *room) {
            int64_t divisor = gcd64(problem->profit[item], problem->weight[item]);
            return (struct critical){item, problem->profit[item] / divisor,
                                     problem->weight[item] / divisor};
        }
        *room -= weight;
        *profit += problem->profit[item] * problem->copies[item];
    }
    return (struct critical){problem->item_count, 0, 1};
}

struct critical linear_critical(const struct problem *problem) {
    int64_t profit = 0, room = 0;
    return fill(problem, &profit, &room);
}

void linear_bound(struct run *run) {
    int64_t profit = 0, room = 0;
    struct critical critical = fill(run->problem, &profit, &room);
    wide rest = (wide)room * critical.profit;
    run_prove_at_most(run, MKP_LINEAR, fine_of(profit) + fine_above(rest, critical.weight));
    run_prove_at_least(run, MKP_LINEAR, fine_of(profit) + fine_below(rest, critical.weight));
}

void linear_multipliers(const struct problem *problem, double *multipliers) {
    struct critical critical = linear_critical(problem);
    double ratio = (double)critical.profit / (double)critical.weight;
    for (int32_t item = 0; item < problem->item_count; item++)
        multipliers[item] = item < critical.item ? ratio * (double)problem->weight[item]
                                                 : (double)problem->profit[item];
}
