/* Decides whether a sum of knapsack optima is within a limit. */
#ifndef MKP_TERMS_H
#define MKP_TERMS_H

#include "check/inventory.h"

/* Terms that draw on the same items, by rising capacity. */
struct family {
    struct inventory inventory;
    struct term *terms;
    int32_t term_count;
};

enum { FAMILY_COUNT = 2 };

/* The sum is at least *reached, which is above the limit when the answer is "refuted". */
mkp_certificate_status terms_at_most(struct budget *budget, struct family families[FAMILY_COUNT],
                                     wide limit, wide *reached);

#endif
