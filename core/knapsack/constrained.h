/* One bounded knapsack with several resources and a limit on classes, in exact integers. Whenever
 * it is stopped, an answer holds a feasible selection and a proven upper bound. */
#ifndef MKP_CONSTRAINED_H
#define MKP_CONSTRAINED_H

#include "knapsack/multidimensional.h"

struct constrained_question {
    struct candidates candidates;
    const int32_t *class_of; /* for each candidate; negative if it takes no slot */
    int32_t class_count, slots;
};

/* False only when there is no memory for an answer. */
bool constrained_solve(struct budget *budget, const struct constrained_question *question,
                       struct knapsack_effort effort, struct knapsack_answer *answer);

#endif
