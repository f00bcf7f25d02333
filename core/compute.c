/* mkp_bounds and mkp_solve: scale the instance, run the algorithm, report. A solve of numbers
 * that had to be rounded is refined in between.
 *
 * Progress reports read the run at stop points and change nothing in it, so the clock decides only
 * which of them are sent, never the result.
 */
#include "bounds/bounds.h"
#include "bounds/rule_root.h"
#include "debug.h"
#include "exact/refinement.h"
#include "instance/cause.h"
#include "instance/report.h"
#include "instance/rule_scaling.h"
#include "search/rule_solve.h"
#include "search/solve.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>

/* In seconds. The first report waits until a run is long enough to afford one. */
#define FIRST_PROGRESS 0.001
#define FIRST_PROGRESS_PER_ITEM 2e-7
#define REPORTING_PER_ITEM 5e-7 /* under rules, kept back from the time limit */
#define PROGRESS_INTERVAL 0.05
#define WORK_PER_REPORTING_SECOND 9
#define PROGRESS_WITHOUT_NEWS 1.0 /* only with statistics */

enum goal { GOAL_BOUNDS, GOAL_OPTIMUM };

struct call {
    enum goal goal;
    const mkp_options *options;
    struct budget budget;
    struct scaling scaling;
    struct run run;
    struct refinement refinement; /* all zero if there is none */

    /* With rules. */
    bool converged, has_cause;
    mkp_cause cause;

    uint64_t revision_sent;
    double progress_sent, progress_due, progress_cost;
};

static unsigned methods_to_report(const struct call *call) {
    if (call->scaling.problem.rules) return 1U << MKP_COLUMN_GENERATION;
    if (call->goal == GOAL_BOUNDS) return call->options->methods;
    unsigned methods = 0;
    for (int method = 0; method < METHOD_COUNT; method++)
        if (call->run.bounds[method].reported) methods |= 1U << method;
    return methods;
}

static bool all_converged(const struct run *run) {
    for (int method = 0; method < METHOD_COUNT; method++)
        if (run->settings.methods >> method & 1 && !run_converged(run, (mkp_method)method))
            return false;
    return true;
}

/* Work that was finished is complete, whatever ran out in the end. A limit that cut only the search
 * for a packing short is still named, since a completed report must be repeatable. */
static mkp_stop_reason stop_reason(const struct call *call) {
    const struct run *run = &call->run;
    bool closed = run->lower_bound == run->upper_bound;
    bool converged = run->problem->rules ? call->converged : all_converged(run);
    bool done = call->goal == GOAL_BOUNDS ? converged : closed;
    bool unrefined = call->goal == GOAL_OPTIMUM && scaling_rounded(&call->scaling);
    if (unrefined && budget_stopped(&call->budget)) return call->budget.stop_reason;
    if (done && closed) return MKP_STOP_COMPLETED;
    if (call->goal == GOAL_OPTIMUM && run_gap_reached(run)) return MKP_STOP_GAP_LIMIT;
    if (budget_stopped(&call->budget)) return call->budget.stop_reason;
    return done ? MKP_STOP_COMPLETED : MKP_STOP_SOLVER_FAILURE;
}

static mkp_error make_report(const struct call *call, mkp_report **report) {
    struct standing standing;
    bool refined = refinement_standing(&call->refinement, &standing);
    return report_build(
        &call->scaling, &call->run, refined ? &standing : NULL, methods_to_report(call),
        refined ? refinement_stop_reason(&call->refinement) : stop_reason(call), report);
}

static void send_progress(void *context) {
    struct call *call = context;
    uint64_t refined = refinement_revision(&call->refinement);
    uint64_t revision = call->run.revision + refined;
    bool news = revision != call->revision_sent && (call->run.lower_bound != 0 || refined > 0);
    if (!news && !call->options->statistics) return;
    double started = budget_elapsed(&call->budget);
    if (!news && started < call->progress_sent + PROGRESS_WITHOUT_NEWS) return;
    if (started < call->progress_due || started + call->progress_cost > call->options->time_limit)
        return;

    mkp_report *report = NULL;
    if (make_report(call, &report) == MKP_OK) {
        call->options->progress(report, call->options->progress_context);
        call->revision_sent = revision;
    }
    mkp_report_free(report);
    double finished = budget_elapsed(&call->budget);
    call->progress_sent = finished;
    call->progress_cost = finished - started;
    call->progress_due =
        finished + fmax(PROGRESS_INTERVAL, WORK_PER_REPORTING_SECOND * call->progress_cost);
}

static void run_algorithm(struct call *call, enum goal goal) {
    const struct problem *problem = &call->scaling.problem;
    if (problem->item_count == 0 || problem->knapsack_count == 0) {
        run_prove_at_most(&call->run, MKP_LINEAR, 0);
        call->run.bounds[MKP_LINEAR].reported = true;
        return;
    }
    (goal == GOAL_BOUNDS ? bounds_compute : solve_to_optimality)(&call->run);
}

/* Does only what the report needs of this run: a first bound, or the certificate. */
static void run_briefly(struct call *call) {
    struct settings asked = call->run.settings;
    call->run.settings.gap_limit = asked.certificate ? 0 : 1;
    call->run.settings.methods = 1U << MKP_COMBINED;
    run_algorithm(call, asked.certificate ? GOAL_BOUNDS : GOAL_OPTIMUM);
    call->run.settings = asked;
}

static void start_progress(struct call *call) {
    if (!call->options->progress) return;
    call->progress_due =
        FIRST_PROGRESS + FIRST_PROGRESS_PER_ITEM * call->scaling.problem.copy_count;
    call->budget.heartbeat = send_progress;
    call->budget.heartbeat_context = call;
}

static void work(struct call *call) {
    struct budget *budget = &call->budget;
    bool refines = call->goal == GOAL_OPTIMUM && scaling_rounded(&call->scaling);
    bool briefly =
        refines && refinement_plan(&call->refinement, budget, &call->scaling, call->run.settings);
    budget_mark mark = budget_take_mark(budget);
    if (briefly)
        run_briefly(call);
    else
        run_algorithm(call, call->goal);
    budget_release(budget, mark);
    if (refines) refinement_finish(&call->refinement, &call->run);
}

/* Sets the call up afresh. */
static mkp_error prepare(struct call *call, const mkp_instance *instance, bool moneyless,
                         struct settings settings) {
    budget_release(&call->budget, 0);
    mkp_error error = MKP_OK;
    if (mkp_has_rules(instance))
        error = rule_scaling_build(&call->budget, instance, moneyless, &call->scaling);
    else if (!scaling_build(&call->budget, instance, &call->scaling))
        error = MKP_ERROR_MEMORY;
    if (!error && !run_start(&call->run, &call->budget, &call->scaling.problem, settings))
        error = MKP_ERROR_MEMORY;
    return error;
}

static void converge_by_rules(struct call *call) {
    struct rule_root root;
    budget_mark mark = budget_take_mark(&call->budget);
    call->converged = rule_root_open(&call->run, &root) && rule_root_converge(&root);
    budget_release(&call->budget, mark);
}

/* That no packing exists is certified on the instance without profits and costs. */
static mkp_error work_by_rules(struct call *call) {
    struct run *run = &call->run;
    call->budget.deadline -= REPORTING_PER_ITEM * run->problem->copy_count;
    call->has_cause = cause_find(&call->scaling, &call->cause);
    if (call->has_cause)
        run_prove_optimum_at_most(run, 0);
    else if (call->goal == GOAL_BOUNDS)
        converge_by_rules(call);
    else
        solve_with_rules(run);
    if (run->upper_bound > 0) return MKP_OK;
    call->budget.heartbeat = NULL;
    if (run->settings.certificate) {
        mkp_error error = prepare(call, call->scaling.instance, true, run->settings);
        if (error) return error;
        run_prove_optimum_at_most(run, 0);
        converge_by_rules(call);
    }
    call->converged = true;
    return MKP_OK;
}

static mkp_error compute(enum goal goal, const mkp_instance *instance, const mkp_options *options,
                         mkp_report **report) {
    *report = NULL;
    struct call call = {.goal = goal, .options = options};
    struct settings settings = {.gap_limit = options->gap_limit,
                                .tolerance = options->tolerance,
                                .methods = options->methods,
                                .certificate = options->certificate};
    if (!tuning_load(secure_getenv("MKP_TUNING"))) return MKP_ERROR_ARGUMENT;
    options_start_budget(options, &call.budget);
    mkp_error error = prepare(&call, instance, false, settings);
    if (!error) error = debug_know_optimum(options, &call.scaling, &call.run);
    if (!error) {
        start_progress(&call);
        if (call.scaling.problem.rules)
            error = work_by_rules(&call);
        else
            work(&call);
    }
    if (!error) error = make_report(&call, report);
    if (!error && call.has_cause) report_set_cause(*report, call.cause);
    budget_release(&call.budget, 0);
    return error;
}

mkp_error mkp_bounds(const mkp_instance *instance, const mkp_options *options,
                     mkp_report **report) {
    return compute(GOAL_BOUNDS, instance, options_or_defaults(options), report);
}

mkp_error mkp_solve(const mkp_instance *instance, const mkp_options *options, mkp_report **report) {
    return compute(GOAL_OPTIMUM, instance, options_or_defaults(options), report);
}
