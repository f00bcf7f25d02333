/* Gives a run its known optimum (see model/known_optimum.h), from the options or, in a debug build,
 * from the environment variable MKP_KNOWN_OPTIMUM.
 *
 * That has a number for each copy of each item, in input order: the copy of a knapsack that holds
 * it, counted from 0 in input order, or -1. */
#ifndef MKP_DEBUG_H
#define MKP_DEBUG_H

#include "instance/scaling.h"
#include "model/run.h"
#include "support/options.h"

/* MKP_ERROR_ARGUMENT if what is given is no packing. Allocates from the budget. */
mkp_error debug_know_optimum(const mkp_options *options, const struct scaling *scaling,
                             struct run *run);

#endif
