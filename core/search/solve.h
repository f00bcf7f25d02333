/* Closes the gap between the best packing and the best bound. */
#ifndef MKP_SOLVE_H
#define MKP_SOLVE_H

#include "model/run.h"

void solve_to_optimality(struct run *run);

#endif
