/* The verifier's method for weights in clusters, where Dantzig's bound says little. */
#ifndef MKP_SWEEP_H
#define MKP_SWEEP_H

#include "check/inventory.h"

/* As inventory_search, but may also lower term->most without settling it. */
void sweep_search(struct budget *budget, const struct inventory *inventory, struct term *term,
                  int64_t enough, int64_t effort);

#endif
