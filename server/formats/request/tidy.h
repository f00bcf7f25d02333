/* Takes the floating-point noise off an instance's numbers, with a warning.
 *
 * It never costs a packing: whatever fits as sent still fits, so a bound on the result is one on
 * the sizes as sent. That takes the whole instance to decide. A capacity of 2.0000000000000004 is 2
 * among short weights, but is kept if it has to hold three of 0.6666666666666667.
 */
#ifndef MKPD_TIDY_H
#define MKPD_TIDY_H

#include "formats/request/input.h"

/* For when every entry has been added. */
bool tidy_entries(struct input *input, struct refusal *refusal);

#endif
