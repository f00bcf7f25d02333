/* The ways to divide a node. None tells equal copies or equal knapsacks apart. */
#ifndef MKP_BRANCHING_H
#define MKP_BRANCHING_H

#include "search/node.h"
#include "search/pseudocost.h"

struct branching {
    const struct node *parent;
    bool on_knapsacks;
    int32_t item, children, made;

    /* On copies: one child has at most `below`, and the other more. */
    int32_t below;
    bool more;       /* of the last child made */
    double distance; /* by which it must move the item's usage */

    double *shares; /* on knapsacks: of the item in each group, or -1 once that is tried */
    bool known_found;
};

/* On how many copies of the item are packed. */
void branch_on_copies(const struct node *parent, int32_t item, struct branching *branching);

/* On where one copy goes: a child for each group that it fits, and a last one that bars the item.
 * Allocates from the budget. */
void branch_on_knapsacks(const struct node *parent, struct branching *branching);

/* Under rules: in two, on the node's division. */
void branch_by_rules(const struct node *parent, struct branching *branching);

/* Makes the next child, the likeliest first, and bounds it. Allocates from the budget. */
enum node_status branching_next(struct run *run, struct branching *branching, int64_t target,
                                struct node *child);

#endif
