/* What every report on a puzzle with rules must satisfy. */
#ifndef MKP_TESTS_RULED_REPORTS_H
#define MKP_TESTS_RULED_REPORTS_H

#include "reports.h"
#include "ruled_oracle.h"

/* Expects a packing that obeys every rule, figures that add up, an outcome
 * and bounds that agree with the optimum, and that mkp_verify accepts it and its certificate. */
void ruled_expect_sound(const struct ruled_puzzle *puzzle, const mkp_report *report, exact optimum);

/* A puzzle with rules that the tree has to decide. */
struct ruled_puzzle ruled_open(uint64_t *seed);

/* Runs the task, and expects a sound report. */
mkp_report *ruled_report(const struct ruled_puzzle *puzzle, task *run, exact optimum);

/* Frees the instance and the claim. */
mkp_verdict *verdict_on(mkp_instance *instance, mkp_claim *claim);

#endif
