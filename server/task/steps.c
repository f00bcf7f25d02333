/* The steps of a task; see steps.h. */
#include "task/steps.h"

#include "formats/capacities.h"

const struct task_limits task_default_limits = {.max_items = 1000000,
                                                .max_knapsacks = 100000,
                                                .max_id_bytes = 256,
                                                .max_memory = (size_t)2 << 30,
                                                .max_seconds = 3600};

static bool take_parameter(struct task *task, struct task_parameter parameter) {
    enum option_id id = OPTION_COUNT;
    struct problem *problem = &task->problem;
    return (option_find(parameter.name, &id, problem) &&
            options_set(&task->options, id, parameter.value, SOURCE_PARAMETER, problem) &&
            (id != OPTION_CAPACITIES ||
             capacities_read(text_of(parameter.value), &task->input, problem))) ||
           problem_in_parameter(problem, parameter.name);
}

bool task_open(struct task *task, const struct task_request *request) {
    const struct task_limits *limits = &request->limits;
    struct input_limits input_limits = {limits->max_items, limits->max_knapsacks,
                                        limits->max_id_bytes, limits->max_memory};
    task->kind = request->kind;
    task->limits = *limits;
    options_init(&task->options, limits->max_seconds);
    if (!input_init(&task->input, &input_limits, &task->problem)) return false;
    for (size_t i = 0; i < request->parameter_count; i++)
        if (!take_parameter(task, request->parameters[i])) return false;
    return true;
}

void task_close(struct task *task) { input_free(&task->input); }

bool task_read_instance(struct task *task, struct source source) {
    if (!source_read_instance(source, &task->input, &task->options, &task->problem)) return false;
    enum task_kind asked =
        task->options.of[OPTION_TASK].choice == CHOICE_SOLVE ? TASK_SOLVE : TASK_BOUNDS;
    if (task->kind == TASK_JOB) task->kind = asked;
    if (option_given(&task->options, OPTION_TASK) && task->kind != asked)
        input_warn(&task->input, "the task option is for jobs, and was ignored");
    return !task->input.warnings.failed || refuse_for_memory(&task->problem);
}

/* NULL when out of memory. The values were checked as they were read. */
static mkp_options *library_options(const struct task *task, struct task_hooks hooks) {
    mkp_options *options = mkp_options_new();
    if (!options) return NULL;
    const struct option_value *of = task->options.of;
    size_t held = input_memory(&task->input);
    size_t memory = task->limits.max_memory > held ? task->limits.max_memory - held : 0;
    mkp_set_option(options, MKP_MEMORY_LIMIT, (double)memory);
    mkp_set_option(options, MKP_TIME_LIMIT, of[OPTION_TIME_LIMIT].number);
    mkp_set_option(options, MKP_GAP_LIMIT, of[OPTION_GAP_LIMIT].number);
    mkp_set_option(options, MKP_TOLERANCE, of[OPTION_TOLERANCE].number);
    mkp_set_option(options, MKP_METHODS, of[OPTION_METHODS].choice);
    mkp_set_option(options, MKP_CERTIFICATE, of[OPTION_CERTIFICATE].choice);
    mkp_set_cancel(options, hooks.cancelled, hooks.context);
    mkp_set_progress(options, hooks.progress, hooks.context);
    return options;
}

bool task_compute(struct task *task, struct task_hooks hooks, mkp_report **report) {
    mkp_options *options = library_options(task, hooks);
    if (!options) return refuse_for_memory(&task->problem);
    mkp_error error =
        (task->kind == TASK_SOLVE ? mkp_solve : mkp_bounds)(task->input.instance, options, report);
    mkp_options_free(options);
    return error == MKP_OK || refuse_for_library(&task->problem, error);
}
