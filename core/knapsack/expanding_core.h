/* Solves one knapsack, in memory that does not grow with its capacity. */
#ifndef MKP_KNAPSACK_EXPANDING_CORE_H
#define MKP_KNAPSACK_EXPANDING_CORE_H

#include "knapsack/core.h"

/* For the capacity whose prefix is given, as far as the meter allows. The answer's picks are flips,
 * in an array of the caller's with room for twice the bundles. */
void expanding_core_solve(const struct core_problem *problem, struct meter meter, int64_t capacity,
                          struct prefix prefix, struct knapsack_answer *answer);

#endif
