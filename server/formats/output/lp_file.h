/* An instance as an integer program, for other solvers. Its numbers are exactly the instance's.
 *
 * x<i>_<j> counts the copies of item j in knapsack i, both from 0, with each copy of a knapsack
 * numbered apart. Ids appear only in comments.
 */
#ifndef MKPD_LP_FILE_H
#define MKPD_LP_FILE_H

#include <stdio.h>

#include "formats/request/input.h"

/* CBC, HiGHS, SCIP and Gurobi read CPLEX's. */
enum lp_dialect { LP_CPLEX, LP_SOLVE };

/* Writes to a stream, since the model has a variable for every item in every knapsack. */
void lp_file_write(const struct input *input, enum lp_dialect dialect, FILE *out);

#endif
