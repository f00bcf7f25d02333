/* Searches the whole problem, in parts by the number of copies packed where that helps.
 *
 * When profit is weight plus a constant, the LP earns that constant for a fraction of a copy, and
 * no branching on single items stops it. Fixing the number of copies does.
 */
#ifndef MKP_CARDINALITY_SPLIT_H
#define MKP_CARDINALITY_SPLIT_H

#include "search/node.h"

/* The node is bounded. Goes on until the gap is reached or the budget stops. */
void cardinality_split_search(struct run *run, struct node *whole);

#endif
