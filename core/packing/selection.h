/* Which items to pack, before it is known where. */
#ifndef MKP_SELECTION_H
#define MKP_SELECTION_H

#include "model/residual.h"

/* If every copy of `copies` is placed, and fillers until at most `most_waste` of the room is
 * unused, the packing earns `profit`. */
struct selection {
    int32_t *copies;                  /* for each item; it includes all copies of the fillers */
    int32_t first_filler, end_filler; /* items that all have one profit / weight; often none */
    int64_t most_waste, profit;
};

static inline bool selection_has_fillers(const struct selection *selection) {
    return selection->first_filler < selection->end_filler;
}

static inline bool selection_is_filler(const struct selection *selection, int32_t item) {
    return item >= selection->first_filler && item < selection->end_filler;
}

/* These allocate from the budget, and return false if they have no selection to offer. */

/* Those copies, as far as the residual allows them. */
bool selection_of_copies(struct budget *budget, const struct residual *residual,
                         const int32_t *copies, struct selection *selection);

/* The best selection that leaves `margin` of the total room free, and is the easier for it. */
bool selection_with_margin(struct budget *budget, const struct residual *residual, int64_t margin,
                           struct selection *selection);

/* When many items share the critical ratio, as when profit is weight, it is better left open
 * which of them to take. */
bool selection_with_fillers(struct budget *budget, const struct residual *residual, int64_t target,
                            struct selection *selection);

#endif
