/* Branch and price, for a packing that reaches a target. */
#ifndef MKP_TREE_H
#define MKP_TREE_H

#include "search/node.h"
#include "search/nogoods.h"
#include "search/pseudocost.h"

struct tree_plan {
    int64_t target;
    int64_t work_per_leaf;           /* for one selection of items */
    struct pseudocosts *pseudocosts; /* these two are of no use under rules */
    struct nogoods *nogoods;

    /* Called between nodes, so that other methods get their turn. True ends the search. */
    bool (*interrupt)(void *context);
    void *context;
};

/* Offers the run each packing found. The root is bounded. */
enum node_status tree_search(struct run *run, struct node *root, struct tree_plan plan);

/* Under rules: the same for any better packing, within so much work. */
enum node_status tree_search_briefly(struct run *run, struct node *root, int64_t work_limit);

#endif
