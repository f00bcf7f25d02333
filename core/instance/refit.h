/* Makes a packing of loosely rounded weights fit the numbers as sent. */
#ifndef MKP_REFIT_H
#define MKP_REFIT_H

#include "instance/placement.h"

/* Places a packing of the problem. If weights were rounded, moves or leaves out what does not
 * really fit, and finds room for the weightless items. False when out of memory. */
bool refit_packing(const struct scaling *scaling, const int32_t *packing, int32_t *place_of_copy);

#endif
