/* Shortest paths among the classes of a lattice, where each step may be taken any number of times.
 *
 * Steps are allowed one after another, as in an unbounded knapsack. They may have weights, and then
 * paths of different weights are kept apart. */
#ifndef MKP_CLASS_PATHS_H
#define MKP_CLASS_PATHS_H

#include "search/lattice.h"

enum { MOST_PLACES = 12, NO_PATH = -1 };

/* Also a step, which is a path of one. */
struct path {
    int64_t loss, weight, class[MOST_PLACES];
    int32_t before, step; /* the path that it extends, and the caller's name for the last step */
};

struct class_paths {
    struct budget *budget;
    struct lattice *lattice;
    struct path *at; /* the first is empty */
    int32_t count, most;
    int32_t *slots; /* a hash table, with twice as many */
};

/* The lattice has at most MOST_PLACES. Allocates from the budget; false if that has no room. */
bool class_paths_open(struct budget *budget, struct lattice *lattice, int32_t most,
                      struct class_paths *paths);

/* The shortest path with that weight and class, or NO_PATH. */
int32_t class_paths_find(const struct class_paths *paths, const struct path *like);

/* Keeps the paths that lose no more than `most_loss` says for their weight, from 0 to
 * `most_weight`. False if there are too many. */
bool class_paths_allow(struct class_paths *paths, const struct path *step, const int64_t *most_loss,
                       int64_t most_weight);

#endif
