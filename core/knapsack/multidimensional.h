/* One bounded knapsack with several resources, in exact integers. */
#ifndef MKP_MULTIDIMENSIONAL_H
#define MKP_MULTIDIMENSIONAL_H

#include "knapsack/question.h"

/* Each has a positive value of at most 2^53, and fits by itself. Copies counted, the values add up
 * to at most 2^62, and the uses of a resource to at most 2^53. */
struct candidates {
    int32_t count, resource_count;
    const int64_t *value;
    const int64_t *uses; /* a row for each */
    const int32_t *copies;
    const int64_t *rooms;

    /* In and out: how much each resource matters; positive. It affects only the speed. */
    double *blend;
};

/* Whenever it is stopped, the answer holds a feasible selection and a proven upper bound. False
 * only when there is no memory to give one. */
bool multidimensional_solve(struct budget *budget, const struct candidates *candidates,
                            struct knapsack_effort effort, struct knapsack_answer *answer);

#endif
