/* Takes each requested bound to convergence, with a good packing beside them. */
#ifndef MKP_BOUNDS_H
#define MKP_BOUNDS_H

#include "bounds/opening.h"

void bounds_compute(struct run *run);

/* The same, after an opening that has been played already. */
void bounds_settle(struct run *run, struct opening *opening);

#endif
