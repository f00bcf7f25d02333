/* Walks outwards from the critical bundle, in order of density, over the flips worth deciding. */
#ifndef MKP_KNAPSACK_WINDOW_H
#define MKP_KNAPSACK_WINDOW_H

#include "knapsack/core.h"

/* Widens a window over the flips that are not allowed, sorting no more than it must.
 * Afterwards the bundles on either side of it are allowed and in their places, unless stopped. */
void window_skip(const struct core *core, struct window *window);

/* Skips, and then takes the next flip into the window. False if there is none. */
bool window_next(const struct core *core, struct window *window, struct bundle *flip);

/* What the bundles outside a window just skipped can do. */
struct outlook window_outlook(const struct core *core, struct window window);

#endif
