/* Ryan and Foster's branching on enumerated patterns, with prices from the analytic centre. */
#ifndef MKP_PAIR_SEARCH_H
#define MKP_PAIR_SEARCH_H

#include "model/run.h"
#include "search/pattern_enumeration.h"

/* Whether the rows are few enough, and patterns are mostly used once. */
bool pair_search_suits(const struct residual *residual, int32_t rows);

/* Offers the run what it finds. True proves that the list has no better cover within the gap. */
bool pair_search(struct run *run, const struct enumeration *enumeration, int64_t work_limit);

#endif
