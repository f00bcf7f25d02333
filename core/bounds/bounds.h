/* Takes each requested bound to convergence, with a good packing beside them. */
#ifndef MKP_BOUNDS_H
#define MKP_BOUNDS_H

#include "bounds/opening.h"

void bounds_compute(struct run *run);

/* The same for a solver's certificate: it goes on from an opening whose tolerance is no wider than
 * the run's, and only until the gap is reached. */
void bounds_certify(struct run *run, struct opening *opening);

#endif
