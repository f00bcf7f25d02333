#include "bounds/linear.h"

static struct critical fill(const struct problem *problem, const int32_t *copies, int64_t *profit,
                            int64_t *room) {
    *profit = 0;
    *room = problem->total_capacity;
    for (int32_t item = 0; item < problem->item_count; item++) {
        int64_t weight = problem->weight[item] * copies[item];
        if (weight > *room) {
            int64_t divisor = gcd64(problem->profit[item], problem->weight[item]);
            return (struct critical){item, problem->profit[item] / divisor,
                                     problem->weight[item] / divisor};
        }
        *room -= weight;
        *profit += problem->profit[item] * copies[item];
    }
    return (struct critical){problem->item_count, 0, 1};
}

struct critical linear_critical(const struct problem *problem, const int32_t *copies) {
    int64_t profit = 0, room = 0;
    return fill(problem, copies, &profit, &room);
}

struct linear_value linear_value(const struct problem *problem, const int32_t *copies) {
    int64_t profit = 0, room = 0;
    struct critical critical = fill(problem, copies, &profit, &room);
    wide rest = (wide)room * critical.profit;
    return (struct linear_value){fine_of(profit) + fine_below(rest, critical.weight),
                                 fine_of(profit) + fine_above(rest, critical.weight)};
}

void linear_bound(struct run *run) {
    struct linear_value value = linear_value(run->problem, run->problem->copies);
    run_prove_at_most(run, MKP_LINEAR, value.above);
    run_prove_at_least(run, MKP_LINEAR, value.below);
}

void linear_multipliers(const struct problem *problem, const int32_t *copies, double *multipliers) {
    struct critical critical = linear_critical(problem, copies);
    double ratio = (double)critical.profit / (double)critical.weight;
    for (int32_t item = 0; item < problem->item_count; item++)
        multipliers[item] = item < critical.item ? ratio * (double)problem->weight[item]
                                                 : (double)problem->profit[item];
}
