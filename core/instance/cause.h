/* Simple reasons why the required items cannot all be packed, from the numbers as sent. */
#ifndef MKP_CAUSE_H
#define MKP_CAUSE_H

#include "instance/scaling.h"

/* Each is a proof. False if none is found. The scaling has rules. */
bool cause_find(const struct scaling *scaling, mkp_cause *cause);

#endif
