/* A report's figures in words. Where nothing earns a profit, a person reads of a cost or a number
 * of knapsacks, and not of a negative profit. */
#ifndef MKPD_OUTCOME_H
#define MKPD_OUTCOME_H

#include "formats/request/input.h"

/* A value of the objective, as it is read. */
static inline mkp_number outcome_figure(enum objective objective, mkp_number value) {
    if (objective != OBJECTIVE_PROFIT) value.digits = -value.digits;
    return value;
}

/* The same for a bound, with decimals dropped to keep it short. `up` rounds it up before any change
 * of sign, and otherwise down, so that it stays a bound. */
mkp_number outcome_bound(enum objective objective, mkp_number bound, bool up);

/* Lines on what was found, what was proven, and why the run ended. */
void outcome_write(const struct input *input, const mkp_report *report, struct buffer *out);

#endif
