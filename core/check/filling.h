/* The verifier's solver for one knapsack with rules, in exact integers. */
#ifndef MKP_CHECK_FILLING_H
#define MKP_CHECK_FILLING_H

#include "check/cargo.h"

/* The larger of a knapsack's cost and its best filling is proven to lie in [least, most]. */
struct bracket {
    wide least, most;
};

/* Closes the bracket, or proves `enough`, which is at least its lower end. If that takes more than
 * `width` fillings at once, only narrows it; if the budget stops, may leave it as it was. */
void filling_search(struct budget *budget, const struct cargo *cargo, struct bracket *bracket,
                    wide enough, int64_t width);

#endif
