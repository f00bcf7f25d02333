/* What the commands that read an instance share: flags for options and limits, and the reading. */
#ifndef MKPD_INVOCATION_H
#define MKPD_INVOCATION_H

#include "cli/flags.h"
#include "task/steps.h"

/* The ids of the flags that a command lists itself. */
enum { FLAG_JSON = OPTION_COUNT, FLAG_CSV, FLAG_VERBOSE, FLAG_DIALECT, FLAG_FIRST_LIMIT };

enum output { OUTPUT_TABLE, OUTPUT_JSON, OUTPUT_CSV };

struct invocation {
    struct usage usage;
    struct arguments arguments;
    struct task task;
    enum output output; /* as a flag says, else a table on a terminal and JSON in a pipe */
    bool verbose;
    int dialect;
    int exit_status; /* when a function here returns false */
};

/* Parses the flags and reads the instance in the first operand. To the usage's own flags it adds
 * the `options`, a sum of 1 << option_id, and all that concern reading. Returns false when the
 * command should end. Call task_close on the task whatever this returns. */
bool invocation_start(struct invocation *invocation, const struct usage *usage, unsigned options,
                      enum task_kind kind, int argc, char **argv);

/* Reads an operand's file, and passes it to a step of the task. */
bool invocation_read(struct invocation *invocation, size_t operand,
                     bool (*step)(struct task *task, struct source source));

/* Puts the input's warnings on standard error. */
void invocation_warn(const struct invocation *invocation);

#endif
