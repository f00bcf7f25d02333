/* Puts entries in an exact order, in time close to linear. Equal entries stay in rising order. */
#ifndef MKP_SORT_H
#define MKP_SORT_H

#include "support/arithmetic.h"

/* An entry's number in the low half; the high half is the sort's to use. */
typedef uint64_t sort_slot;

static inline int32_t sort_entry(sort_slot slot) { return (int32_t)(slot & INT32_MAX); }

/* Sorted entries lie scattered in memory, so a walk over many asks for them this far ahead. */
enum { PREFETCH_DISTANCE = 32 };

/* By falling profit / weight, then by falling weight. Both are positive and at most 2^53. `slots`
 * come in rising order, and `spare` has room for as many. */
void sort_by_ratio(sort_slot *slots, sort_slot *spare, int32_t count, const int64_t *profit,
                   const int64_t *weight);

/* By rising size, which is not negative. */
void sort_by_size(sort_slot *slots, sort_slot *spare, int32_t count, const int64_t *size);

#endif
