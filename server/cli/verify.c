/* `mkpd verify`. */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/invocation.h"
#include "cli/watch.h"

static const struct usage usage = {
    "INSTANCE REPORT",
    2,
    "Check a JSON report's packing and certificate against the instance, with code\n"
    "that shares nothing with the solver. A certificate covers the root bound, not\n"
    "what tree search proved beyond it. Either file may be -, for standard input.\n"
    "Exits with 0 if the report is valid, and 1 if it is wrong or undecided.",
    "  mkpd solve instance.json --certificate > report.json\n"
    "  mkpd verify instance.json report.json\n"
    "  mkpd verify items.csv report.json --capacities 100,80 --time-limit 60\n",
    {{"json", NULL, "write JSON, even to a terminal", .id = FLAG_JSON}}};

static void display_verdict(const struct verdict *verdict, struct buffer *out) {
    static const char *const words[] = {[VALIDITY_REFUTED] = "Not valid",
                                        [VALIDITY_UNDECIDED] = "Undecided",
                                        [VALIDITY_VALID] = "Valid"};
    buffer_printf(out, "%s. %s\n", words[verdict->validity], verdict->detail);
    for (const char *refusal = NULL; (refusal = notes_next(verdict->problems, refusal));) {
        buffer_add_text(out, "  - ");
        console_add_shown(out, refusal, REFUSAL_DETAIL_SIZE);
        buffer_add_char(out, '\n');
    }
}

static int verify(struct invocation *invocation) {
    struct task *task = &invocation->task;
    struct verdict verdict;
    struct buffer out = {0};
    bool checked = task_verify(
        task, watch_start(invocation->output == OUTPUT_TABLE, OBJECTIVE_PROFIT), &verdict);
    watch_stop();
    if (!checked) return console_refuse(NULL, &task->refusal);
    if (invocation->output == OUTPUT_JSON) {
        verdict_write_json(&task->input, &verdict, &out);
    } else {
        invocation_warn(invocation);
        display_verdict(&verdict, &out);
    }
    int status = console_write(&out);
    return verdict.validity == VALIDITY_VALID ? status : EXIT_FAILURE;
}

int verify_main(int argc, char **argv) {
    struct invocation invocation;
    if (invocation_start(&invocation, &usage, 1U << OPTION_TIME_LIMIT, TASK_VERIFY, argc, argv) &&
        invocation_read(&invocation, 1, task_read_report))
        invocation.exit_status = verify(&invocation);
    task_close(&invocation.task);
    return invocation.exit_status;
}
