/* A report's figures in words; see outcome.h. */
#include "cli/outcome.h"

#include <stdlib.h>

#include "cli/console.h"
#include "formats/output/cause.h"

static const int64_t SHORT_BOUND = INT64_C(10000000000); /* ten digits */

mkp_number outcome_bound(enum objective objective, mkp_number bound, bool up) {
    for (; bound.exponent < 0 && llabs(bound.digits) >= SHORT_BOUND; bound.exponent++) {
        int64_t dropped = bound.digits % 10;
        bound.digits = bound.digits / 10 + (up && dropped > 0) - (!up && dropped < 0);
    }
    return outcome_figure(objective, bound);
}

static void write_packed(enum objective objective, const mkp_report *report, struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    const char *optimum = mkp_report_optimum(report);
    size_t used = summary->knapsacks_used;
    buffer_add_text(out, optimum ? "Optimal: " : "Feasible: ");
    if (objective == OBJECTIVE_KNAPSACKS)
        buffer_printf(out, "%zu knapsack%s", used, plural(used));
    else if (objective == OBJECTIVE_COST)
        buffer_printf(out, "cost %s in %zu knapsack%s", NUMBER_TEXT(summary->cost), used,
                      plural(used));
    else
        buffer_printf(out, "profit %s", optimum ? optimum : NUMBER_TEXT(summary->lower_bound));
    if (objective == OBJECTIVE_PROFIT && summary->cost.digits != 0)
        buffer_printf(out, " after a cost of %s", NUMBER_TEXT(summary->cost));
}

static void write_limit(enum objective objective, mkp_number upper_bound, struct buffer *out) {
    static const char *const leads[] = {[OBJECTIVE_PROFIT] = "no packing earns over",
                                        [OBJECTIVE_COST] = "no packing costs under",
                                        [OBJECTIVE_KNAPSACKS] = "no packing uses fewer than"};
    buffer_printf(out, ", and %s %s", leads[objective],
                  NUMBER_TEXT(outcome_figure(objective, upper_bound)));
}

static void write_infeasible(const struct input *input, const mkp_cause *cause,
                             struct buffer *out) {
    struct buffer sentence = {0};
    if (cause) cause_write(input, cause, &sentence);
    buffer_add_text(out, "Infeasible: ");
    console_add_shown(out, cause ? buffer_text(&sentence) : "no packing obeys every rule",
                      SIZE_MAX);
    buffer_free(&sentence);
}

static void write_status(const struct input *input, const mkp_report *report, struct buffer *out) {
    static const char *const proofs[] = {[OBJECTIVE_PROFIT] = "",
                                         [OBJECTIVE_COST] = ", and no packing costs less",
                                         [OBJECTIVE_KNAPSACKS] = ", and no fewer can do"};
    const mkp_summary *summary = mkp_report_summary(report);
    enum objective objective = input->rules.objective;
    if (summary->outcome == MKP_INFEASIBLE) {
        write_infeasible(input, mkp_report_cause(report), out);
    } else if (summary->outcome == MKP_UNKNOWN) {
        buffer_add_text(out, "Unknown: no packing was found, though one may exist");
    } else if (mkp_report_optimum(report)) {
        write_packed(objective, report, out);
        buffer_add_text(out, proofs[objective]);
    } else {
        write_packed(objective, report, out);
        write_limit(objective, summary->upper_bound, out);
        buffer_printf(out, " (gap %.3g%%)", 100 * summary->gap);
    }
}

void outcome_write(const struct input *input, const mkp_report *report, struct buffer *out) {
    static const char *const endings[] = {[MKP_STOP_COMPLETED] = "Completed in",
                                          [MKP_STOP_TIME_LIMIT] = "Reached the time limit after",
                                          [MKP_STOP_GAP_LIMIT] = "Reached the gap limit after",
                                          [MKP_STOP_MEMORY_LIMIT] =
                                              "Reached the memory limit after",
                                          [MKP_STOP_CANCELLED] = "Cancelled after",
                                          [MKP_STOP_SOLVER_FAILURE] = "The solver gave up after"};
    const mkp_summary *summary = mkp_report_summary(report);
    write_status(input, report, out);
    buffer_printf(out, ".\n%s %.3f s.\n", endings[summary->stop_reason], summary->seconds);
    mkp_number certified;
    if (!mkp_report_certificate(report, &certified)) return;
    if (summary->outcome != MKP_INFEASIBLE)
        buffer_printf(out, "The certificate proves %s; --json gives its multipliers.\n",
                      NUMBER_TEXT(outcome_bound(input->rules.objective, certified, true)));
    else if (certified.digits < 0)
        buffer_add_text(out, "The certificate proves it; --json gives its multipliers.\n");
}
