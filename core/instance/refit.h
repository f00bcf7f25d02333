/* Makes a packing of loosely rounded weights fit the numbers as sent. */
#ifndef MKP_REFIT_H
#define MKP_REFIT_H

#include "instance/scaling.h"

/* Places are numbered: 0 for left out, then every copy of every knapsack in input order. */
enum { NO_PLACE = 0 };

/* `place_of_copy` has every copy of every item, in input order. Moves or leaves out what does not
 * really fit, and finds room for the weightless items. False when out of memory. */
bool refit(const struct scaling *scaling, int32_t *place_of_copy);

#endif
