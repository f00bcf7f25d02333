/* Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger): half the sum of a few rows, rounded
 * down on both sides. Of three single items, for one, at most one pattern can hold two. */
#ifndef MKP_SUBSET_ROW_H
#define MKP_SUBSET_ROW_H

#include "search/pattern_lp.h"

/* Adds the cuts on one or three rows that the levels violate most, and returns how many. Allocates
 * from the budget. */
int32_t subset_row_separate(struct pattern_lp *lp);

#endif
