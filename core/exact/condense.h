/* Replaces decimals that fit no grid by integers whose sums compare as theirs do.
 *
 * Write each number as q U + r, for a unit U above the total of all |r|. Two sums then compare by
 * their q, and by their r only in a tie. That stays so when the r are condensed in turn and U
 * shrinks to just over their new total: 1, 1, 1e-20 and 2 become 2, 2, 1 and 4. The idea is that of
 * Frank and Tardos (1987), with a plain search for the unit in place of lattice reduction.
 *
 * Remainders that have no such unit are rounded both ways. Take any sum of the numbers, each added
 * or subtracted up to its copies, and put `above` for those added and `below` for those subtracted.
 * If the sum was positive it stays so, and if it was 0 it does not turn negative.
 */
#ifndef MKP_CONDENSE_H
#define MKP_CONDENSE_H

#include "exact/unit.h"

/* With copies counted, either array adds up to at most 2^53. Only 0 has 0 above it. */
struct condensed {
    int64_t *below, *above;
    bool exact;      /* the two arrays are equal, so every sum keeps its sign */
    bool structured; /* a unit was found */
};

/* The caller gives both arrays, zeroed. The numbers are not negative, and are overwritten. If
 * `first_capacity` is below their count, they are weights and, from there on, capacities; then all
 * that is kept is that a load which fits a capacity still does, and if `exact`, that no other does.
 * False when the budget stops. */
bool condense(struct budget *budget, const struct summands *summands, int64_t first_capacity,
              struct condensed *condensed);

#endif
