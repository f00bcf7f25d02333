/* Getting reports, and what every one of them must satisfy. */
#ifndef MKP_TESTS_REPORTS_H
#define MKP_TESTS_REPORTS_H

#include "oracle.h"

typedef mkp_error task(const mkp_instance *, const mkp_options *, mkp_report **);

/* For MKP_TUNING. */
#define WITHOUT_HEURISTICS                                                                         \
    "use_split=0,use_local_search=0,use_rounding=0,use_dives=0,use_neighbourhoods=0,"
#define WITHOUT_LISTS "use_enumeration=0,"
#define BY_PAIRS "use_exact_cover=0,use_branch_and_cut=0,"
#define BY_CUTS "use_exact_cover=0,use_pair_search=0,cut_work=1,"
#define FROM_INTERIOR "interior_patterns=24,"

/* The report must have a counter of that name. */
int64_t counter_of(const mkp_report *report, const char *name);

/* With a certificate, statistics, and a time limit that a busy machine does not reach. */
mkp_options *patient_options(void);

/* Runs the task, with patient options if NULL, and expects a sound report. */
mkp_report *report_of(const struct puzzle *puzzle, task *run, const mkp_options *options);

/* One that the bounds leave open, so that every part of the solver has work to do. */
struct puzzle puzzle_open(uint64_t *seed, enum puzzle_kind kind, int pieces, int bins);

/* The packing is feasible and adds up, and the figures agree with each other. */
void expect_sound(const struct puzzle *puzzle, const mkp_report *report);

/* Two reports on one puzzle do not contradict each other. */
void expect_compatible(const struct puzzle *puzzle, const mkp_report *one, const mkp_report *other);

/* They are the same, timings aside. */
void expect_identical(const struct puzzle *puzzle, const mkp_report *one, const mkp_report *other);

/* All that the report says. */
mkp_claim *claim_of(const struct puzzle *puzzle, const mkp_report *report);
mkp_claim *claim_of_items(int item_count, const mkp_report *report);

/* The verifier finds no fault, and confirms the certificate. */
void expect_verified(const struct puzzle *puzzle, const mkp_report *report);

/* Negative, zero or positive. */
int compare(mkp_number left, mkp_number right);

#endif
