/* What the caller asked of one library call. */
#ifndef MKP_OPTIONS_H
#define MKP_OPTIONS_H

#include "support/budget.h"

struct mkp_options {
    double time_limit, gap_limit, tolerance;
    size_t memory_limit;
    unsigned methods;
    bool certificate, statistics;
    bool (*cancelled)(void *context);
    void *cancel_context;
    void (*progress)(const mkp_report *report, void *context);
    void *progress_context;
    const char *known_optimum; /* for tests; see debug.h */
};

const mkp_options *options_or_defaults(const mkp_options *options);

/* Starts the clock, with the options' limits and cancel callback. */
void options_start_budget(const mkp_options *options, struct budget *budget);

#endif
