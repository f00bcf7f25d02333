/* A packing in the user's terms, checked in exact decimals on the numbers as sent. */
#ifndef MKP_LOADS_H
#define MKP_LOADS_H

#include "instance/instance.h"

/* Its memory comes from malloc, not the budget: it outlives the call, whatever stopped it. */
struct loads {
    size_t count;
    mkp_load *each;
    uint32_t *packed; /* the loads' items, end to end */
    uint32_t *unpacked;
    size_t unpacked_count;
    mkp_amount *amounts; /* the loads' uses, end to end */
    struct decimal_sum profit, cost;
};

/* From a placement, as in placement.h. Whether it succeeds or not, loads_free is due. */
mkp_error loads_build(const mkp_instance *instance, const int32_t *place_of_copy,
                      struct loads *loads);
void loads_free(struct loads *loads);

#endif
