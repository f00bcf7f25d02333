/* Searches an enumeration with an LP at every node. It is slower for a node than the exact cover
 * search, but copes with patterns that are used many times, and its cuts see what no fractional
 * cover does. */
#ifndef MKP_BRANCH_AND_CUT_H
#define MKP_BRANCH_AND_CUT_H

#include "model/run.h"
#include "search/pattern_enumeration.h"

/* Offers the run every packing that it finds. True proves that none in the residual reaches the
 * enumeration's target and beats the incumbent. */
bool branch_and_cut(struct run *run, const struct enumeration *enumeration, int64_t work_limit);

#endif
