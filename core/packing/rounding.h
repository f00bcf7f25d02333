/* Turns the master's mix of patterns into a packing. */
#ifndef MKP_ROUNDING_H
#define MKP_ROUNDING_H

#include "master/master.h"
#include "model/run.h"

/* Places the patterns that the mix uses most, each in the tightest bin, and then whatever fits. */
void rounding_offer(struct run *run, const struct master *master);

#endif
