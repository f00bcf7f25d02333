/* `mkpd export`. */
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/invocation.h"
#include "formats/output/lp_file.h"

static const char *const dialects[] = {[LP_CPLEX] = "cplex", [LP_SOLVE] = "lp_solve", NULL};

static const struct usage usage = {
    "FILE",
    1,
    "Write the instance as an integer program in an LP file, for another solver.\n"
    "FILE is JSON, CSV, TSV or benchmark text, and - is standard input.",
    "  mkpd export instance.json > model.lp && cbc model.lp solve\n"
    "  mkpd export items.csv --capacities 100,80 --dialect lp_solve | lp_solve -S3\n",
    {{"dialect", "NAME", "the file's syntax (default cplex, which CBC and HiGHS read)", dialects,
      FLAG_DIALECT}}};

int export_main(int argc, char **argv) {
    struct invocation invocation;
    if (invocation_start(&invocation, &usage, 0, TASK_SOLVE, argc, argv)) {
        invocation_warn(&invocation);
        lp_file_write(&invocation.task.input, (enum lp_dialect)invocation.dialect, stdout);
        invocation.exit_status = console_finish();
    }
    task_close(&invocation.task);
    return invocation.exit_status;
}
