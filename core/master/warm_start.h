/* Gives a master the columns, and perhaps the basis, that others have found. */
#ifndef MKP_WARM_START_H
#define MKP_WARM_START_H

#include "master/master.h"

/* These add patterns, cut down to what the residual allows: a packing's, or those that another
 * master found useful. */
void master_add_packing(struct master *master, const int32_t *packing);
void master_add_patterns(struct master *master, const struct master *other);

/* Takes over all that a master of a wider residual with the same groups knows, its basis included.
 */
void master_inherit(struct master *master, const struct master *wider);

#endif
