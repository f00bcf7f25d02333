/* Ryan and Foster's branching on enumerated patterns, where any exact cover will do: above all,
 * to learn whether a selection fits whole. */
#ifndef MKP_PAIR_SEARCH_H
#define MKP_PAIR_SEARCH_H

#include "model/run.h"
#include "search/pattern_enumeration.h"

/* Whether the enumeration is settled, and short enough. */
bool pair_search_suits(const struct enumeration *enumeration);

/* True if it has offered the run a cover, or proven that there is none. */
bool pair_search(struct run *run, const struct enumeration *enumeration, int64_t work_limit);

#endif
