/* How often each enumerated pattern may be used in an exact cover, and what that implies. */
#ifndef MKP_COVER_BOUNDS_H
#define MKP_COVER_BOUNDS_H

#include "search/pattern_enumeration.h"

/* A pattern is free while its bounds differ. */
struct cover_bounds {
    int32_t *low, *high;
    int32_t *choices; /* the free patterns in each row; current after propagation */
};

struct cover_propagator {
    struct budget *budget;
    const struct enumeration *enumeration;

    int64_t *left, *reach; /* scratch, for each row */
};

/* These two allocate from the budget; false when out of memory. With no original, the bounds are
 * the widest. */
bool cover_propagator_open(struct budget *budget, const struct enumeration *enumeration,
                           struct cover_propagator *propagator);
bool cover_bounds_copy(const struct cover_propagator *propagator,
                       const struct cover_bounds *original, struct cover_bounds *bounds);

/* False proves that no cover is left. */
bool cover_bounds_propagate(const struct cover_propagator *propagator, struct cover_bounds bounds);

#endif
