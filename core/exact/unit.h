/* Finds a unit of which a list of decimals are all very nearly multiples: 1 for whole numbers and a
 * speck, or 0.3333333333333333 for thirds as doubles. Floating point only proposes a unit; the
 * quotients and remainders are exact.
 */
#ifndef MKP_UNIT_H
#define MKP_UNIT_H

#include "instance/decimal.h"
#include "support/budget.h"

/* Numbers of either sign and any exponent, each of which a sum may take `copies` times. */
struct summands {
    int64_t count;
    mkp_number *value;
    int32_t *copies;
};

/* About value / unit, whatever their exponents. */
double unit_ratio(mkp_number value, mkp_number unit);

/* The largest in size, without its sign; 0 if there is none. */
mkp_number summands_largest(const struct summands *summands);

/* Returns the nearest whole number of units, which must be at most 2^53, and leaves the remainder
 * in *value. */
int64_t unit_divide(mkp_number *value, mkp_number unit);

/* Looks for the unit that dwarfs the remainders most. With copies counted and signs dropped, the
 * remainders add up to less than the unit; and with the quotients adding up to Q, limit / (Q + 1)
 * is more than twice the number of remainders that are not 0. False if it finds no such unit. */
bool unit_find(struct budget *budget, const struct summands *summands, int64_t limit,
               mkp_number *unit);

#endif
