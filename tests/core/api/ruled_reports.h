/* What every report on a puzzle with rules must satisfy. */
#ifndef MKP_TESTS_RULED_REPORTS_H
#define MKP_TESTS_RULED_REPORTS_H

#include "reports.h"
#include "ruled_oracle.h"

/* Runs the task, and expects a packing that obeys every rule, figures that add up, and an outcome
 * and bounds that agree with the optimum. */
mkp_report *ruled_report(const struct ruled_puzzle *puzzle, task *run, exact optimum);

#endif
