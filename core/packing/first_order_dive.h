/* A dive on a first-order master: fix the patterns that it uses most, give it a few more rounds,
 * and again. With no bound to prove it needs no exact pricing, and so suits any size and any
 * weights. */
#ifndef MKP_FIRST_ORDER_DIVE_H
#define MKP_FIRST_ORDER_DIVE_H

#include "master/master.h"
#include "model/run.h"

/* Dives from where a master of the whole problem stands, and offers the packing. */
void first_order_dive(struct run *run, const struct master *start);

/* The same from the incumbent and a multiplier for each item. */
void first_order_dive_afresh(struct run *run, const double *multipliers);

#endif
