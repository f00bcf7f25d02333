/* Large neighbourhood search: empties a few knapsacks of the incumbent, and packs them again.
 *
 * At the root's duals, what a packing falls short of the bound is a sum of losses, one for each
 * knapsack and each copy left out. The knapsacks that lose most are chosen, with others at random.
 */
#ifndef MKP_NEIGHBOURHOOD_H
#define MKP_NEIGHBOURHOOD_H

#include "master/master.h"
#include "model/run.h"

/* The master is of the whole problem, and has been solved at least roughly. */
void neighbourhood_search(struct run *run, const struct master *root, int64_t work_limit);

#endif
