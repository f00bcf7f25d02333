/* Searches the whole problem, in parts by the number of pieces packed where that helps.
 *
 * When profit is weight plus a constant, the LP earns that constant for a fraction of a piece, and
 * no branching on single items stops it. Fixing the number of pieces does.
 */
#ifndef MKP_PARTS_H
#define MKP_PARTS_H

#include "search/node.h"

/* The node is bounded. Goes on until the gap is reached or the budget stops. */
void parts_search(struct run *run, struct node *whole);

#endif
