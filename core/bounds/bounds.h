/* Takes each requested bound to convergence, with a good packing beside them. */
#ifndef MKP_BOUNDS_H
#define MKP_BOUNDS_H

#include "model/run.h"

void bounds_compute(struct run *run);

#endif
