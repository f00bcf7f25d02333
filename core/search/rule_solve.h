/* The order of work for a problem with rules. */
#ifndef MKP_RULE_SOLVE_H
#define MKP_RULE_SOLVE_H

#include "model/run.h"

/* Ends when the gap is reached, no packing is proven to exist, or the budget stops. */
void solve_with_rules(struct run *run);

#endif
