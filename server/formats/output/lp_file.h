/* An instance as an integer program, for other solvers. Its numbers are exactly the instance's.
 *
 * x<i>_<j> counts the copies of item j in knapsack i, both from 0, with each copy of a knapsack
 * numbered apart. It is absent where a rule keeps the item out. Rules add these binary variables:
 *
 *   used<i>       knapsack i, which has a cost, may hold something
 *   has<i>_<c>    knapsack i, which has max_classes, may hold class c
 *   any<j>        item j, which requires others, may be packed
 *
 * Ids and the names of resources and classes appear only in comments.
 */
#ifndef MKPD_LP_FILE_H
#define MKPD_LP_FILE_H

#include "formats/output/lp_writer.h"
#include "formats/request/input.h"

/* Writes to a stream, since the model has a variable for every item in every knapsack. */
void lp_file_write(const struct input *input, enum lp_dialect dialect, FILE *out);

#endif
