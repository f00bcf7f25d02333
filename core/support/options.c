#include "support/options.h"

#include <math.h>
#include <stdlib.h>

enum { ALL_METHODS = (2 << MKP_COMBINED) - 1 };

static const mkp_options defaults = {
    .time_limit = 10, .tolerance = 1e-6, .memory_limit = (size_t)1 << 31, .methods = ALL_METHODS};

static const struct {
    double least, most;
    bool whole;
} ranges[] = {[MKP_TIME_LIMIT] = {0, HUGE_VAL, false}, [MKP_MEMORY_LIMIT] = {0, HUGE_VAL, false},
              [MKP_GAP_LIMIT] = {0, 1, false},         [MKP_TOLERANCE] = {1e-12, 1, false},
              [MKP_METHODS] = {1, ALL_METHODS, true},  [MKP_CERTIFICATE] = {0, 1, true},
              [MKP_STATISTICS] = {0, 1, true}};

mkp_options *mkp_options_new(void) {
    mkp_options *options = malloc(sizeof *options);
    if (options) *options = defaults;
    return options;
}

void mkp_options_free(mkp_options *options) { free(options); }

static bool in_range(mkp_option option, double value) {
    return (size_t)option < sizeof ranges / sizeof *ranges && value >= ranges[option].least &&
           value <= ranges[option].most && (!ranges[option].whole || value == floor(value));
}

mkp_error mkp_set_option(mkp_options *options, mkp_option option, double value) {
    if (!in_range(option, value)) return MKP_ERROR_ARGUMENT;
    switch (option) {
    case MKP_TIME_LIMIT:
        options->time_limit = value;
        break;
    case MKP_MEMORY_LIMIT:
        options->memory_limit = value < (double)PTRDIFF_MAX ? (size_t)value : PTRDIFF_MAX;
        break;
    case MKP_GAP_LIMIT:
        options->gap_limit = value;
        break;
    case MKP_TOLERANCE:
        options->tolerance = value;
        break;
    case MKP_METHODS:
        options->methods = (unsigned)value;
        break;
    case MKP_CERTIFICATE:
        options->certificate = value > 0;
        break;
    case MKP_STATISTICS:
        options->statistics = value > 0;
        break;
    }
    return MKP_OK;
}

void mkp_set_cancel(mkp_options *options, bool (*cancelled)(void *context), void *context) {
    options->cancelled = cancelled;
    options->cancel_context = context;
}

void mkp_set_progress(mkp_options *options,
                      void (*progress)(const mkp_report *report, void *context), void *context) {
    options->progress = progress;
    options->progress_context = context;
}

const mkp_options *options_or_defaults(const mkp_options *options) {
    return options ? options : &defaults;
}

void options_start_budget(const mkp_options *options, struct budget *budget) {
    budget_start(budget, options->time_limit, options->memory_limit);
    budget->statistics.timed = options->statistics;
    budget->cancelled = options->cancelled;
    budget->cancel_context = options->cancel_context;
}
