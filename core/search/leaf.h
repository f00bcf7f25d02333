/* A leaf is a node whose mix uses whole copies of every item. The selection is made, and what is
 * left is bin packing. */
#ifndef MKP_LEAF_H
#define MKP_LEAF_H

#include "packing/selection.h"
#include "search/node.h"

/* The items that the mix uses, rounded to whole copies. False if they do not fit the total room.
 * Allocates from the budget. */
bool leaf_selection(const struct node *node, struct selection *selection);

/* The heaviest item that the mix uses, but that a packing might do without; or NO_ITEM. */
int32_t leaf_doubtful_item(const struct node *node);

/* Tries to pack the selection, which may be NULL, by local search. */
enum node_status leaf_pack(struct run *run, const struct node *node,
                           const struct selection *selection, int64_t target, int64_t work);

/* Tries all that may close the leaf short of branching, each for about that much work. */
enum node_status leaf_settle(struct run *run, struct node *node, const struct selection *selection,
                             int64_t target, int64_t work);

#endif
