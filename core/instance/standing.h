/* What is known of the instance as sent, as opposed to any rounding of it. */
#ifndef MKP_STANDING_H
#define MKP_STANDING_H

#include "instance/decimal.h"

struct standing {
    int32_t *place_of_copy;    /* a packing that fits; see placement.h */
    struct decimal_sum profit; /* of that packing */
    mkp_number upper_bound;
    bool proven; /* no packing earns more, even if the bound is a little higher */
};

static inline bool standing_closed(const struct standing *standing) {
    return standing->proven || decimal_sum_compare(&standing->profit, standing->upper_bound) == 0;
}

#endif
