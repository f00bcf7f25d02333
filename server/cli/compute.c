/* `mkpd bounds` and `mkpd solve`. */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/display.h"
#include "cli/invocation.h"
#include "cli/progress_log.h"
#include "cli/watch.h"
#include "formats/output/packing_csv.h"
#include "formats/output/report.h"
#include "runtime/heap.h"

#define ABOUT_FILE                                                                                 \
    "FILE is JSON, CSV, TSV or benchmark text, and - is standard input. A terminal\n"              \
    "gets a table, and a pipe the JSON report. Ctrl-C gives the best report so far."

#define OUTPUT_FLAGS                                                                               \
    {"json", NULL, "write the JSON report, even to a terminal", .id = FLAG_JSON},                  \
        {"csv", NULL, "write the packing as CSV", .id = FLAG_CSV},                                 \
        {"verbose", NULL, "log the progress, and where the time went, to standard error",          \
         .id = FLAG_VERBOSE},

static const struct usage bounds_usage = {
    "FILE",
    1,
    "Take each upper bound to convergence, with a good packing beside them.\n"
    "An instance with rules has one bound, column_generation.\n" ABOUT_FILE,
    "  mkpd bounds instance.json\n"
    "  mkpd bounds instance.json --methods surrogate,combined --json\n"
    "  mkpd generate --items 10000 --knapsacks 100 | mkpd bounds -\n",
    {OUTPUT_FLAGS}};

static const struct usage solve_usage = {
    "FILE",
    1,
    "Find the most profitable packing, and prove that none is better.\n" ABOUT_FILE,
    "  mkpd solve instance.json --time-limit 60 --gap-limit 0.001\n"
    "  mkpd solve items.csv --capacities 100,80 --csv > packing.csv\n"
    "  mkpd solve items.csv --capacities 3x1200 --weight-column 'Gross (kg)'\n"
    "  mkpd solve items.csv --capacities unlimitedx100 --pack-all\n"
    "  mkpd solve instance.json --certificate > report.json\n",
    {OUTPUT_FLAGS}};

static int write_report(const struct invocation *invocation, const mkp_report *report,
                        bool wants_statistics) {
    const struct input *input = &invocation->task.input;
    struct buffer out = {0};
    if (invocation->output == OUTPUT_JSON) {
        if (wants_statistics)
            report_write_json(input, report, mkp_report_summary(report)->stop_reason, &out);
        else
            report_write_without_statistics(input, report, &out);
        return console_write(&out);
    }
    (invocation->output == OUTPUT_CSV ? packing_write_csv : display_report)(input, report, &out);
    int status = console_write(&out);
    for (const char *warning = NULL; (warning = report_next_warning(input, report, warning));)
        console_say("warning: %s", warning);
    mkp_outcome outcome = mkp_report_summary(report)->outcome;
    if (invocation->output == OUTPUT_CSV && outcome != MKP_PACKED)
        console_say("there is no packing: the status is %s", report_status(report));
    if (wants_statistics && !invocation->verbose) progress_log_statistics(report);
    return status;
}

static int compute(struct invocation *invocation) {
    struct task *task = &invocation->task;
    bool wants_statistics = task->options.of[OPTION_STATISTICS].choice;
    struct progress_log log = {.objective = task->input.rules.objective};
    struct task_hooks hooks =
        watch_start(invocation->output != OUTPUT_JSON && !invocation->verbose, log.objective);
    if (invocation->verbose) {
        progress_log_open(task);
        task->options.of[OPTION_STATISTICS].choice = true;
        hooks.progress = progress_log_line;
        hooks.context = &log;
    }
    mkp_report *report = NULL;
    bool computed = task_compute(task, hooks, &report);
    watch_stop();
    if (!computed) return console_refuse(NULL, &task->refusal);
    if (invocation->verbose) progress_log_close(&log, report);
    int status = write_report(invocation, report, wants_statistics);
    if (status == EXIT_SUCCESS && mkp_report_summary(report)->outcome != MKP_PACKED)
        status = EXIT_FAILURE;
    mkp_report_free(report);
    return status;
}

static int run(const struct usage *usage, enum task_kind kind, int argc, char **argv) {
    const unsigned options = (1U << OPTION_TASK) - 1; /* all that come before it */
    heap_prepare();
    struct invocation invocation;
    int status = invocation_start(&invocation, usage, options, kind, argc, argv)
                     ? compute(&invocation)
                     : invocation.exit_status;
    task_close(&invocation.task);
    return status;
}

int bounds_main(int argc, char **argv) { return run(&bounds_usage, TASK_BOUNDS, argc, argv); }
int solve_main(int argc, char **argv) { return run(&solve_usage, TASK_SOLVE, argc, argv); }
