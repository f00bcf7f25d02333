/* Prices for a cargo's room. Any that are not negative give a true bound; these give a low one. */
#ifndef MKP_CHECK_TOLLS_H
#define MKP_CHECK_TOLLS_H

#include "check/cargo.h"

/* For a step of each dimension, where a step of value is worth `unit`. All the room costs about the
 * total value at most. Allocates from the budget; NULL when out of memory. */
wide *tolls_choose(struct budget *budget, const struct cargo *cargo, wide unit);

#endif
