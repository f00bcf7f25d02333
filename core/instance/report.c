#include "instance/report.h"

#include "instance/certificate.h"
#include "instance/loads.h"

#include <math.h>
#include <stdlib.h>

struct mkp_report {
    mkp_summary summary;
    unsigned methods;
    mkp_bound bounds[METHOD_COUNT];
    struct loads loads;
    struct certificate certificate; /* all zero if not asked for */
    bool has_statistics;
    struct statistics_view statistics;
};

static mkp_number in_user_units(struct grid grid, fine value, enum rounding rounding) {
    return decimal_round(value * grid.factor, grid.exponent - FINE_DIGITS, grid_kept(grid),
                         rounding);
}

/* part / whole, which neither tiny nor huge exponents upset. */
static double fraction_of(mkp_number part, mkp_number whole) {
    if (part.digits == 0) return 0;
    return mkp_number_to_double((mkp_number){part.digits, part.exponent - whole.exponent}) /
           (double)whole.digits;
}

static double relative_gap(mkp_number upper, mkp_number lower) {
    struct decimal_sum gap = {0};
    decimal_add(&gap, upper);
    decimal_subtract(&gap, lower);
    return fmin(fraction_of(decimal_sum_round(&gap, -MAX_PLACES, ROUND_UP), upper), 1);
}

/* False if the packing, as weighed from the instance, contradicts the run. */
static bool summarise(const struct scaling *scaling, const struct run *run, mkp_report *report) {
    struct grid grid = scaling->profit_grid;
    int64_t weightless = scaling_weightless_share(scaling, MKP_COMBINED);
    mkp_summary *summary = &report->summary;
    summary->upper_bound = in_user_units(grid, fine_of(run->upper_bound + weightless), ROUND_UP);
    summary->lower_bound = decimal_sum_round(&report->loads.profit, grid_kept(grid), ROUND_DOWN);
    summary->optimal = decimal_compare(summary->lower_bound, summary->upper_bound) == 0;
    summary->gap = relative_gap(summary->upper_bound, summary->lower_bound);
    summary->rounded = !grid.exact || !scaling->weight_grid.exact;

    wide earned = decimal_steps(summary->lower_bound, grid.exponent, ROUND_DOWN);
    wide expected = (wide)(run->lower_bound + weightless) * grid.factor;
    return run->lower_bound <= run->upper_bound &&
           (summary->rounded ? earned <= expected : earned == expected);
}

/* False if the bracket is upside down. */
static bool report_bound(const struct scaling *scaling, const struct run *run, mkp_method method,
                         mkp_report *report) {
    const struct bracket *bracket = &run->bounds[method];
    fine weightless = fine_of(scaling_weightless_share(scaling, method));
    fine value = bracket->value + weightless, at_least = bracket->at_least + weightless;
    mkp_bound *bound = &report->bounds[method];
    *bound = (mkp_bound){.value = in_user_units(scaling->profit_grid, value, ROUND_UP),
                         .at_least = in_user_units(scaling->profit_grid, at_least, ROUND_DOWN),
                         .seconds = bracket->seconds,
                         .iterations = bracket->iterations,
                         .columns = bracket->columns,
                         .converged =
                             (double)(value - at_least) <= run->settings.tolerance * (double)value};
    bound->integral = value == 0 || fraction_of(report->summary.lower_bound, bound->value) >=
                                        1 - run->settings.tolerance;
    return at_least <= value;
}

static mkp_error fill_report(const struct scaling *scaling, const struct run *run,
                             mkp_report *report) {
    mkp_error error = loads_build(scaling, run->incumbent, &report->loads);
    if (error) return error;
    if (!summarise(scaling, run, report)) return MKP_ERROR_INTERNAL;
    for (int method = 0; method < METHOD_COUNT; method++)
        if (report->methods >> method & 1 &&
            !report_bound(scaling, run, (mkp_method)method, report))
            return MKP_ERROR_INTERNAL;
    if (run->settings.certificate && !certificate_build(scaling, run, &report->certificate))
        return MKP_ERROR_MEMORY;
    report->has_statistics = run->budget->statistics.timed;
    if (report->has_statistics) statistics_view(&run->budget->statistics, &report->statistics);
    report->summary.seconds = budget_elapsed(run->budget);
    return MKP_OK;
}

mkp_error report_build(const struct scaling *scaling, const struct run *run, unsigned methods,
                       mkp_stop_reason stop_reason, mkp_report **report) {
    *report = malloc(sizeof **report);
    if (!*report) return MKP_ERROR_MEMORY;
    **report = (mkp_report){.methods = methods, .summary.stop_reason = stop_reason};
    mkp_error error = fill_report(scaling, run, *report);
    if (error) {
        mkp_report_free(*report);
        *report = NULL;
    }
    return error;
}

void mkp_report_free(mkp_report *report) {
    if (!report) return;
    loads_free(&report->loads);
    free(report->certificate.multipliers);
    free(report);
}

const mkp_summary *mkp_report_summary(const mkp_report *report) { return &report->summary; }

const mkp_bound *mkp_report_bound(const mkp_report *report, mkp_method method) {
    bool present = (unsigned)method < METHOD_COUNT && report->methods >> method & 1;
    return present ? &report->bounds[method] : NULL;
}

const mkp_load *mkp_report_load(const mkp_report *report, size_t index) {
    return index < report->loads.count ? &report->loads.each[index] : NULL;
}

const uint32_t *mkp_report_unpacked(const mkp_report *report, size_t *count) {
    *count = report->loads.unpacked_count;
    return report->loads.unpacked;
}

const mkp_number *mkp_report_certificate(const mkp_report *report, mkp_number *value) {
    if (value) *value = report->certificate.value;
    return report->certificate.multipliers;
}

const mkp_counter *mkp_report_counter(const mkp_report *report, size_t index) {
    bool present = report->has_statistics && index < COUNTER_COUNT;
    return present ? &report->statistics.counters[index] : NULL;
}

const mkp_technique *mkp_report_technique(const mkp_report *report, size_t index) {
    bool present = report->has_statistics && index < TECHNIQUE_COUNT;
    return present ? &report->statistics.techniques[index] : NULL;
}
