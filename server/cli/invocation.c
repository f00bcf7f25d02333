/* What the commands that read an instance share; see invocation.h. */
#include "cli/invocation.h"

#include <unistd.h>

#include "cli/commands.h"
#include "cli/console.h"

enum { MAX_ITEMS = FLAG_FIRST_LIMIT, MAX_KNAPSACKS, MAX_ID_BYTES, MAX_TIME_LIMIT, MAX_MEMORY };

static const struct flag limit_flags[] = {
    {"max_items", "N", "refuse more items, copies counted (default 1000000)", .id = MAX_ITEMS},
    {"max_knapsacks", "N", "refuse more knapsacks (default 100000)", .id = MAX_KNAPSACKS},
    {"max_id_bytes", "N", "refuse a longer id (default 256)", .id = MAX_ID_BYTES},
    {"max_time_limit", "N", "refuse a longer time limit (default 3600)", .id = MAX_TIME_LIMIT},
    {"max_memory", "SIZE", "memory for reading and computing (default 2G)", .id = MAX_MEMORY},
};

static void add_flags(struct usage *usage, unsigned options) {
    struct flag *next = usage->flags;
    while (next->name) next++;
    for (int id = 0; id < OPTION_COUNT; id++) {
        const struct option_row *row = &option_table[id];
        if (id >= OPTION_FIRST_READING || id == OPTION_PACK_ALL || options >> id & 1)
            *next++ = (struct flag){row->name, row->placeholder, row->help, row->choices, id};
    }
    memcpy(next, limit_flags, sizeof limit_flags);
}

static bool take_limit(struct given_flag given, struct task_limits *limits) {
    int64_t value = 0;
    if (!flag_whole_number(given, 1, INT64_C(1) << 50, &value)) return false;
    if (given.flag->id == MAX_ITEMS) limits->max_items = (size_t)value;
    if (given.flag->id == MAX_KNAPSACKS) limits->max_knapsacks = (size_t)value;
    if (given.flag->id == MAX_ID_BYTES) limits->max_id_bytes = (size_t)value;
    if (given.flag->id == MAX_TIME_LIMIT) limits->max_seconds = (double)value;
    if (given.flag->id == MAX_MEMORY) limits->max_memory = (size_t)value;
    return true;
}

static bool is_bare(struct given_flag given) {
    if (given.value) console_say("--%s takes no value", given.flag->name);
    return !given.value;
}

static bool take_output(struct given_flag given, enum output *output) {
    enum output asked = given.flag->id == FLAG_CSV ? OUTPUT_CSV : OUTPUT_JSON;
    bool conflicts = *output != OUTPUT_TABLE && *output != asked;
    if (!is_bare(given)) return false;
    if (conflicts) console_say("give either --json or --csv");
    *output = asked;
    return !conflicts;
}

/* Sorts the flags into the request, whose parameters are `parameters`, and the invocation. */
static bool take_flags(struct invocation *invocation, struct task_request *request,
                       struct task_parameter *parameters) {
    bool valid = true;
    for (size_t i = 0; valid && i < invocation->arguments.given_count; i++) {
        struct given_flag given = invocation->arguments.given[i];
        if (given.flag->id < OPTION_COUNT)
            parameters[request->parameter_count++] =
                (struct task_parameter){given.flag->name, given.value};
        else if (given.flag->id >= FLAG_FIRST_LIMIT)
            valid = take_limit(given, &request->limits);
        else if (given.flag->id == FLAG_VERBOSE)
            valid = invocation->verbose = is_bare(given);
        else if (given.flag->id == FLAG_DIALECT)
            valid = flag_choice(given, &invocation->dialect);
        else
            valid = take_output(given, &invocation->output);
    }
    if (invocation->output == OUTPUT_TABLE && !isatty(STDOUT_FILENO))
        invocation->output = OUTPUT_JSON;
    return valid;
}

bool invocation_start(struct invocation *invocation, const struct usage *usage, unsigned options,
                      enum task_kind kind, int argc, char **argv) {
    struct task_parameter parameters[MOST_GIVEN];
    struct task_request request = {kind, .parameters = parameters, .limits = task_default_limits};
    *invocation = (struct invocation){.usage = *usage, .exit_status = EXIT_USAGE};
    add_flags(&invocation->usage, options);
    if (!flags_parse(&invocation->usage, argc, argv, &invocation->arguments)) {
        invocation->exit_status = invocation->arguments.exit_status;
        return false;
    }
    if (!take_flags(invocation, &request, parameters)) return false;
    if (task_open(&invocation->task, &request))
        return invocation_read(invocation, 0, task_read_instance);
    invocation->exit_status = console_refuse(NULL, &invocation->task.refusal);
    return false;
}

bool invocation_read(struct invocation *invocation, size_t operand,
                     bool (*step)(struct task *task, struct source source)) {
    const char *path = invocation->arguments.operands[operand];
    struct task *task = &invocation->task;
    struct buffer storage = {0};
    struct source source;
    bool found = console_read(path, task->limits.max_memory, &storage, &source);
    bool read = found && step(task, source);
    buffer_free(&storage);
    if (found && !read) invocation->exit_status = console_refuse(path, &task->refusal);
    return read;
}

void invocation_warn(const struct invocation *invocation) {
    const struct input *input = &invocation->task.input;
    for (const char *warning = NULL; (warning = notes_next(&input->warnings, warning));)
        console_say("warning: %s", warning);
}
