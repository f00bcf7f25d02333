/* Upper bounds from a table on weights that are rounded down, for capacities too large for an exact
 * one. Whatever fits before the rounding fits after it. */
#ifndef MKP_KNAPSACK_ROUNDED_TABLE_H
#define MKP_KNAPSACK_ROUNDED_TABLE_H

#include "knapsack/question.h"

/* Lowers the `upper` of the answers that are not yet within the effort's tolerance, with tables as
 * fine as its work allows. The capacities rise. */
void rounded_table_tighten(struct budget *budget, const struct knapsack_items *items,
                           const int64_t *capacities, int32_t capacity_count,
                           struct knapsack_effort effort, struct knapsack_answer *answers);

#endif
