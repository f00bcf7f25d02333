/* What is asked of one knapsack, and what is answered. */
#ifndef MKP_KNAPSACK_QUESTION_H
#define MKP_KNAPSACK_QUESTION_H

#include "support/arithmetic.h"
#include "support/budget.h"

/* In any order. Weights are positive. Items with no copies or no positive value are never picked.
 * The positive values, copies counted, add up to at most 2^62, and so do the weights. */
struct knapsack_items {
    int32_t count;
    const int64_t *value, *weight;
    const int32_t *copies;
};

struct pick {
    int32_t item, copies;
};

struct knapsack_answer {
    int64_t value; /* of the picks */
    int64_t upper; /* value <= optimum <= upper */
    int32_t pick_count;
    struct pick *picks; /* each item at most once, in any order; allocated from the budget */
};

/* When to settle for less than a proven optimum. All zero asks for one. */
struct knapsack_effort {
    double tolerance;   /* enough once upper - value <= tolerance * upper */
    int64_t work_limit; /* for the whole call, in the units of budget_spend; 0 for none */
};

#endif
