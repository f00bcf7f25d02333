/* Searches the whole problem, in parts by the number of pieces packed where that helps.
 *
 * When profit is weight plus a constant, the LP earns that constant for a fraction of a piece, and
 * no branching on single items stops it. Fixing the number of pieces does.
 */
#ifndef MKP_PARTS_H
#define MKP_PARTS_H

#include "bounds/opening.h"
#include "search/node.h"

/* The node is bounded. Goes on until the gap is reached or the budget stops. */
void parts_search(struct run *run, struct opening *opening, struct node *whole);

#endif
