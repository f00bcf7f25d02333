/* Every way to fill one knapsack under rules that is worth enough. */
#ifndef MKP_FILLING_LIST_H
#define MKP_FILLING_LIST_H

#include "knapsack/filler.h"

struct listing {
    int64_t least_worth; /* net of losses and of the knapsack's cost */
    int64_t deadline;    /* in work */

    /* A pick names a place among the wares' items, and they rise. False ends the list. */
    bool (*found)(void *context, const struct pick *picks, int32_t count, int64_t worth);
    void *context;
};

/* Wares of any value count, and so does the empty filling. True if the list is complete. */
bool filling_list(const struct filler *filler, const struct filling *filling, int32_t knapsack,
                  const struct wares *wares, struct listing listing);

#endif
