/* A run's proofs in the user's units, each rounded so that it stays true. */
#ifndef MKP_REPORT_H
#define MKP_REPORT_H

#include "instance/scaling.h"
#include "instance/standing.h"
#include "model/run.h"

/* Reads the run and spends nothing of its budget. `methods` are the bounds to include. The
 * standing, unless NULL, gives the packing and the upper bound in place of the run. */
mkp_error report_build(const struct scaling *scaling, const struct run *run,
                       const struct standing *standing, unsigned methods,
                       mkp_stop_reason stop_reason, mkp_report **report);

void report_set_cause(mkp_report *report, mkp_cause cause);

#endif
