/* Checks the LP's mix of columns in integers. */
#ifndef MKP_MIX_H
#define MKP_MIX_H

#include "master/master.h"

/* Raises the master's at_least to what the columns' levels prove, and sets its usage. */
void mix_check(struct master *master);

#endif
