/* The steps of a task; see steps.h. */
#include "task/steps.h"

#include <math.h>

#include "formats/json/document.h"
#include "formats/json/instance.h"
#include "formats/json/values.h"
#include "formats/request/capacities.h"
#include "formats/request/ruling.h"
#include "formats/request/tidy.h"

static bool take_parameter(struct task *task, struct task_parameter parameter) {
    enum option_id id = OPTION_COUNT;
    struct refusal *refusal = &task->refusal;
    return (option_find(parameter.name, &id, refusal) &&
            options_set(&task->options, id, parameter.value, SOURCE_PARAMETER, refusal) &&
            (id != OPTION_CAPACITIES ||
             capacities_read(text_of(parameter.value), &task->input, refusal))) ||
           refusal_in_parameter(refusal, parameter.name);
}

bool task_open(struct task *task, const struct task_request *request) {
    const struct task_limits *limits = &request->limits;
    struct input_limits input_limits = {limits->max_items, limits->max_knapsacks,
                                        limits->max_id_bytes, limits->max_memory};
    *task = (struct task){.kind = request->kind, .limits = *limits};
    options_init(&task->options, limits->max_seconds);
    if (!input_init(&task->input, &input_limits, &task->refusal)) return false;
    for (size_t i = 0; i < request->parameter_count; i++)
        if (!take_parameter(task, request->parameters[i])) return false;
    task->input.packs_all = task->options.of[OPTION_PACK_ALL].choice;
    return true;
}

void task_close(struct task *task) {
    input_free(&task->input);
    claim_free(&task->claim);
}

static bool finish_input(struct task *task) {
    return tidy_entries(&task->input, &task->refusal) &&
           ruling_finish(&task->input, &task->refusal);
}

/* Asking for all methods gets those that there are, but one that is named is promised. */
static bool check_methods(struct task *task) {
    const struct option_value *methods = &task->options.of[OPTION_METHODS];
    unsigned absent = methods->named & ~(1U << MKP_COLUMN_GENERATION);
    bool computes = task->kind != TASK_VERIFY && task->kind != TASK_READ;
    if (!computes || !absent || !mkp_has_rules(task->input.instance)) return true;
    refusal_set(&task->refusal, REFUSAL_INVALID_OPTION,
                "the %s bound knows only weights and capacities, and this instance has rules; ask "
                "for column_generation, or leave methods out",
                method_names[__builtin_ctz(absent)]);
    if (methods->source == SOURCE_PARAMETER) return refusal_in_parameter(&task->refusal, "methods");
    return refusal_in_key(&task->refusal, "methods") || refusal_in_key(&task->refusal, "options");
}

bool task_read_instance(struct task *task, struct source source) {
    struct options unused = task->options; /* of an instance to verify, only pack_all applies */
    struct options *options = task->kind == TASK_VERIFY ? &unused : &task->options;
    if (!source_read_instance(source, &task->input, options, &task->refusal) ||
        !finish_input(task) || !check_methods(task))
        return false;
    enum task_kind asked =
        task->options.of[OPTION_TASK].choice == CHOICE_SOLVE ? TASK_SOLVE : TASK_BOUNDS;
    if (task->kind == TASK_JOB) task->kind = asked;
    if (option_given(&task->options, OPTION_TASK) && task->kind != asked)
        input_warn(&task->input, "the task option is for jobs, and was ignored");
    return !task->input.warnings.kept.failed || refuse_for_memory(&task->refusal);
}

static bool read_report(struct task *task, json_t *root) {
    return json_read_claim(root, &task->input, &task->claim, &task->refusal);
}

/* The instance's own options say how it was solved, so only those beside it apply here, and its
 * pack_all, which says what it is. */
static bool read_instance_and_report(struct task *task, json_t *root) {
    enum { INSTANCE, REPORT, OPTIONS, FIELDS };
    static const char *const fields[] = {"instance", "report", "options", NULL};
    static const char what[] = "a request to verify";
    struct refusal *refusal = &task->refusal;
    struct json_member members[FIELDS] = {0};
    struct options unused;
    options_init(&unused, INFINITY);
    if (!json_read_members(root, what, fields, "", members, refusal)) return false;
    for (int field = INSTANCE; field <= REPORT; field++)
        if (!members[field].value) return json_refuse_missing(what, fields[field], refusal);
    if (members[OPTIONS].value &&
        !json_read_options(members[OPTIONS].value, &task->options, refusal))
        return refusal_in_key(refusal, members[OPTIONS].key);
    if (option_given(&task->options, OPTION_PACK_ALL)) /* it wins, as a parameter does */
        unused.of[OPTION_PACK_ALL] = (struct option_value){
            SOURCE_PARAMETER, .choice = task->options.of[OPTION_PACK_ALL].choice};
    if (!json_read_instance(members[INSTANCE].value, &task->input, &unused, refusal) ||
        !finish_input(task))
        return refusal_in_key(refusal, members[INSTANCE].key);
    return read_report(task, members[REPORT].value) || refusal_in_key(refusal, members[REPORT].key);
}

static bool read_exact_json(struct task *task, struct source source, const struct options *options,
                            bool (*read_root)(struct task *task, json_t *root)) {
    struct decoded decoded;
    struct json_document document = {0};
    bool read =
        source_decode(source, options, &task->input, &decoded, &task->refusal) &&
        json_document_read(&document, decoded.text, task->limits.max_memory, &task->refusal) &&
        read_root(task, document.root);
    json_document_free(&document);
    buffer_free(&decoded.storage);
    return read;
}

bool task_read_report(struct task *task, struct source source) {
    struct options defaults; /* the charset option speaks of the instance's file */
    options_init(&defaults, INFINITY);
    return read_exact_json(task, source, &defaults, read_report);
}

bool task_read_instance_and_report(struct task *task, struct source source) {
    return read_exact_json(task, source, &task->options, read_instance_and_report);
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
    mkp_set_option(options, MKP_STATISTICS, of[OPTION_STATISTICS].choice);
    mkp_set_cancel(options, hooks.cancelled, hooks.context);
    mkp_set_progress(options, hooks.progress, hooks.context);
    return options;
}

bool task_compute(struct task *task, struct task_hooks hooks, mkp_report **report) {
    mkp_options *options = library_options(task, hooks);
    if (!options) return refuse_for_memory(&task->refusal);
    mkp_error error =
        (task->kind == TASK_SOLVE ? mkp_solve : mkp_bounds)(task->input.instance, options, report);
    mkp_options_free(options);
    return error == MKP_OK || refuse_for_library(&task->refusal, error);
}

bool task_verify(struct task *task, struct task_hooks hooks, struct verdict *verdict) {
    mkp_options *options = library_options(task, hooks);
    if (!options) return refuse_for_memory(&task->refusal);
    mkp_verdict *checked = NULL;
    mkp_error error = mkp_verify(task->input.instance, task->claim.claim, options, &checked);
    mkp_options_free(options);
    if (error != MKP_OK) return refuse_for_library(&task->refusal, error);
    verdict_make(&task->input, &task->claim, checked, verdict);
    mkp_verdict_free(checked);
    return true;
}
