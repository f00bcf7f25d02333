/* Lowers the bound of one part of the problem, a step at a time.
 *
 * Asking only for packings near the bound keeps trees and pattern lists small, and each answer
 * "there is none" is a better bound. Steps are sized so that each costs a few times the last.
 */
#ifndef MKP_TARGET_SEARCH_H
#define MKP_TARGET_SEARCH_H

#include "search/capacity_cuts.h"
#include "search/tree.h"

/* What all target searches of one run have in common. */
struct shared {
    struct run *run;
    struct nogoods nogoods;
    int64_t dived_at; /* in the budget's work */

    /* Optional, in place of dives and local search: called between nodes. */
    void (*seek_packings)(void *context);
    void *context;
};

struct target_search {
    struct shared *shared;
    const struct node *root;
    int64_t ceiling; /* no packing in the root earns more, unless the run's does too */
    int64_t step, last_work, work_per_leaf;
    bool cover_won; /* the last step fell to the cover search rather than the tree */
    struct pseudocosts pseudocosts;
    struct capacity_cuts cuts; /* all zero where they do not suit */
};

/* The root must be bounded. */
bool target_search_start(struct shared *shared, const struct node *root,
                         struct target_search *search);

/* Lowers the ceiling, or prepares a stronger try. */
void target_search_step(struct target_search *search);

#endif
