/* Which items to pack, before it is known where. */
#ifndef MKP_CHOICE_H
#define MKP_CHOICE_H

#include "model/scope.h"

/* If every piece of `copies` is placed, and fillers until at most `most_waste` of the room is
 * unused, the packing earns `profit`. */
struct choice {
    int32_t *copies;                  /* for each item; it includes all copies of the fillers */
    int32_t first_filler, end_filler; /* items that all have one profit / weight; often none */
    int64_t most_waste, profit;
};

static inline bool choice_has_fillers(const struct choice *choice) {
    return choice->first_filler < choice->end_filler;
}

static inline bool choice_is_filler(const struct choice *choice, int32_t item) {
    return item >= choice->first_filler && item < choice->end_filler;
}

/* These allocate from the budget, and return false if they have no choice to offer. */

/* Those copies, as far as the scope allows them. */
bool choice_of_copies(struct budget *budget, const struct scope *scope, const int32_t *copies,
                      struct choice *choice);

/* The best selection that leaves `margin` of the total room free, and is the easier for it. */
bool choice_with_margin(struct budget *budget, const struct scope *scope, int64_t margin,
                        struct choice *choice);

/* When many items share the critical ratio, as when profit is weight, it is better left open
 * which of them to take. */
bool choice_with_fillers(struct budget *budget, const struct scope *scope, int64_t target,
                         struct choice *choice);

#endif
