/* The ways of rounding the profits against a packing: down where it takes every item of that
 * profit, up where it takes none, and each way in turn where it takes some. For any other packing,
 * one of these rounds up every profit that it takes more often, and down those it takes less often.
 */
#ifndef MKP_ORIENTATION_H
#define MKP_ORIENTATION_H

#include "exact/condense.h"
#include "instance/instance.h"

struct orientation {
    int64_t *profit; /* for each item, as now rounded */

    const struct condensed *profits;
    int32_t item_count;
    uint8_t *bit; /* for each item, the bit of `way` that rounds it up; 0 if its way is fixed */
    unsigned way, ways;
};

/* Allocates from the budget. False if that stops, or there are too many ways. */
bool orientation_start(struct budget *budget, const mkp_instance *instance,
                       const struct condensed *profits, const int32_t *place_of_copy,
                       struct orientation *orientation);

/* False after the last. */
bool orientation_next(struct orientation *orientation);

#endif
