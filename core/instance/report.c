#include "instance/report.h"

#include "instance/certificate.h"
#include "instance/loads.h"
#include "instance/placement.h"
#include "instance/refit.h"

#include <math.h>
#include <stdlib.h>

struct mkp_report {
    mkp_summary summary;
    unsigned methods;
    mkp_bound bounds[METHOD_COUNT];
    struct loads loads;
    char optimum[DECIMAL_TEXT_SIZE]; /* empty until proven */
    struct certificate certificate;  /* all zero if not asked for */
    bool has_cause, has_statistics;
    mkp_cause cause;
    struct statistics_view statistics;
};

static mkp_error list_loads(const struct scaling *scaling, const struct run *run,
                            const struct standing *standing, struct loads *loads) {
    const mkp_instance *instance = scaling->instance;
    if (standing) return loads_build(instance, standing->place_of_copy, loads);
    int32_t *places =
        reallocarray(NULL, (size_t)instance->items.total_quantity + 1, sizeof *places);
    bool (*place)(const struct scaling *, const int32_t *, int32_t *) =
        scaling->problem.rules ? placement_from_packing : refit_packing;
    mkp_error error = places && place(scaling, run->incumbent, places)
                          ? loads_build(instance, places, loads)
                          : MKP_ERROR_MEMORY;
    free(places);
    return error;
}

/* What turns a profit in the problem into one in the instance, in steps. */
static int64_t shift_for(const struct scaling *scaling, mkp_method method) {
    return scaling_weightless_share(scaling, method) - problem_offset(&scaling->problem);
}

/* Whether the packing, as weighed from the instance, earns what the solver believes. */
static bool earns_as_expected(const struct scaling *scaling, const struct run *run,
                              const struct standing *standing, const mkp_report *report) {
    if (run->lower_bound > run->upper_bound) return false;
    if (standing)
        return decimal_sums_compare(&report->loads.profit, &standing->profit) == 0 &&
               decimal_sum_compare(&standing->profit, standing->upper_bound) <= 0;
    struct grid grid = scaling->profit_grid;
    mkp_number size = report->summary.lower_bound;
    bool negative = size.digits < 0;
    size.digits = llabs(size.digits);
    wide earned = negative ? -decimal_steps(size, grid.exponent, ROUND_UP)
                           : decimal_steps(size, grid.exponent, ROUND_DOWN);
    wide expected = (wide)(run->lower_bound + shift_for(scaling, MKP_COMBINED)) * grid.factor;
    return scaling_rounded(scaling) ? earned <= expected : earned == expected;
}

static void summarise(const struct scaling *scaling, const struct run *run,
                      const struct standing *standing, mkp_report *report) {
    struct decimal_sum objective = report->loads.profit, *profit = &objective;
    decimal_subtract_sum(&objective, &report->loads.cost);
    int64_t steps = run->upper_bound + shift_for(scaling, MKP_COMBINED);
    mkp_summary *summary = &report->summary;
    bool proven = standing && standing->proven;
    summary->upper_bound = proven     ? decimal_sum_round(profit, -MAX_PLACES, ROUND_UP)
                           : standing ? standing->upper_bound
                                      : scaling_profit(scaling, fine_of(steps), ROUND_UP);
    summary->rounded = scaling_rounded(scaling);
    if (summary->outcome == MKP_INFEASIBLE) summary->upper_bound = (mkp_number){0, 0};
    if (summary->outcome != MKP_PACKED) return;
    summary->lower_bound = decimal_sum_round(profit, -MAX_PLACES, ROUND_DOWN);
    summary->optimal = decimal_compare(summary->lower_bound, summary->upper_bound) == 0;
    summary->gap = decimal_relative_gap(summary->upper_bound, summary->lower_bound);
    summary->profit = decimal_sum_round(&report->loads.profit, -MAX_PLACES, ROUND_DOWN);
    summary->cost = decimal_sum_round(&report->loads.cost, -MAX_PLACES, ROUND_UP);
    for (size_t load = 0; load < report->loads.count; load++)
        summary->knapsacks_used += report->loads.each[load].item_count > 0;
    if (proven || summary->optimal) decimal_sum_write(profit, report->optimum);
}

/* False if the bracket is upside down. */
static bool report_bound(const struct scaling *scaling, const struct run *run, mkp_method method,
                         mkp_report *report) {
    const struct bracket *bracket = &run->bounds[method];
    fine shift = fine_of(shift_for(scaling, method));
    fine value = bracket->value + shift, at_least = bracket->at_least + shift;
    double size = fmax(fabs((double)value), scaling->problem.rules ? FINE_UNIT : 0);
    double slack = run->settings.tolerance * size;
    mkp_bound *bound = &report->bounds[method];
    *bound = (mkp_bound){.value = scaling_profit(scaling, value, ROUND_UP),
                         .at_least = scaling_profit(scaling, at_least, ROUND_DOWN),
                         .seconds = bracket->seconds,
                         .iterations = bracket->iterations,
                         .columns = bracket->columns,
                         .converged = (double)(value - at_least) <= slack};
    if (scaling->problem.rules)
        bound->integral =
            run->lower_bound > 0 && (double)(bracket->value - fine_of(run->lower_bound)) <= slack;
    else
        bound->integral =
            value == 0 || decimal_fraction(report->summary.lower_bound, bound->value) >=
                              1 - run->settings.tolerance;
    return at_least <= value;
}

static mkp_error fill_report(const struct scaling *scaling, const struct run *run,
                             const struct standing *standing, mkp_report *report) {
    const struct rules *rules = scaling->problem.rules;
    bool packed = !rules || run->lower_bound > 0;
    report->summary.outcome = packed                 ? MKP_PACKED
                              : run->upper_bound > 0 ? MKP_UNKNOWN
                                                     : MKP_INFEASIBLE;
    if (report->summary.outcome == MKP_INFEASIBLE) report->methods = 0;
    mkp_error error = packed ? list_loads(scaling, run, standing, &report->loads) : MKP_OK;
    if (error) return error;
    summarise(scaling, run, standing, report);
    if (packed && !earns_as_expected(scaling, run, standing, report)) return MKP_ERROR_INTERNAL;
    for (int method = 0; method < METHOD_COUNT; method++)
        if (report->methods >> method & 1 &&
            !report_bound(scaling, run, (mkp_method)method, report))
            return MKP_ERROR_INTERNAL;
    if (run->settings.certificate && !(rules ? certificate_build_for_rules : certificate_build)(
                                         scaling, run, &report->certificate))
        return MKP_ERROR_MEMORY;
    report->has_statistics = run->budget->statistics.timed;
    if (report->has_statistics) statistics_view(&run->budget->statistics, &report->statistics);
    report->summary.seconds = budget_elapsed(run->budget);
    return MKP_OK;
}

mkp_error report_build(const struct scaling *scaling, const struct run *run,
                       const struct standing *standing, unsigned methods,
                       mkp_stop_reason stop_reason, mkp_report **report) {
    *report = malloc(sizeof **report);
    if (!*report) return MKP_ERROR_MEMORY;
    **report = (mkp_report){.methods = methods, .summary.stop_reason = stop_reason};
    mkp_error error = fill_report(scaling, run, standing, *report);
    if (error) {
        mkp_report_free(*report);
        *report = NULL;
    }
    return error;
}

void report_set_cause(mkp_report *report, mkp_cause cause) {
    report->has_cause = true;
    report->cause = cause;
}

void mkp_report_free(mkp_report *report) {
    if (!report) return;
    loads_free(&report->loads);
    free(report->certificate.multipliers);
    free(report);
}

const mkp_summary *mkp_report_summary(const mkp_report *report) { return &report->summary; }

const mkp_cause *mkp_report_cause(const mkp_report *report) {
    return report->has_cause ? &report->cause : NULL;
}

const char *mkp_report_optimum(const mkp_report *report) {
    return report->optimum[0] ? report->optimum : NULL;
}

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
