/* What must hold for any bytes; see readers.h.
 *
 * The reply is JSON, and never a server error. An instance that was taken reads back the same once
 * written as clean JSON, and that instance with the reply's report is valid.
 */
#include "readers.h"

#include <stdio.h>
#include <stdlib.h>

#include "formats/output/packing_csv.h"
#include "formats/output/report.h"
#include "task/steps.h"

enum { MOST_PARAMETERS = 8 };

#define REQUIRE(condition) ((condition) ? (void)0 : breach(#condition, __LINE__))

static const struct task_limits limits = {.max_items = 300,
                                          .max_knapsacks = 30,
                                          .max_id_bytes = 64,
                                          .max_memory = 16 << 20,
                                          .max_seconds = 3600};

static void breach(const char *condition, int line) {
    fprintf(stderr, "%s:%d: does not hold: %s\n", __FILE__, line, condition);
    abort();
}

static void require_json(struct text text) {
    json_t *root =
        json_loadb(text.start, text.size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, NULL);
    REQUIRE(json_is_object(root));
    json_decref(root);
}

/* Without its warnings, which a second reading does not repeat. */
static void write_instance(const struct input *input, struct buffer *out) {
    struct input quiet = *input;
    quiet.warnings = (struct notes){0};
    instance_write_json(&quiet, out);
}

/* Resources are written in the order in which they were met, and that depends on the reader. */
static void require_same(const struct input *input, const struct input *twin) {
    struct buffer written[2] = {0};
    write_instance(input, &written[0]);
    write_instance(twin, &written[1]);
    if (input->rules.resources.count < 2) {
        REQUIRE(strcmp(written[0].data, written[1].data) == 0);
    } else {
        json_t *first = json_loads(written[0].data, JSON_DECODE_INT_AS_REAL, NULL);
        json_t *second = json_loads(written[1].data, JSON_DECODE_INT_AS_REAL, NULL);
        REQUIRE(json_equal(first, second));
        json_decref(first);
        json_decref(second);
    }
    buffer_free(&written[0]);
    buffer_free(&written[1]);
}

static struct source source_of(const struct buffer *buffer) {
    return (struct source){{buffer->data, buffer->size}, NULL};
}

static void check_round_trip(const struct input *input, const struct buffer *report) {
    struct task twin;
    struct verdict verdict;
    struct buffer written = {0};
    write_instance(input, &written);
    REQUIRE(task_open(&twin, &(struct task_request){TASK_VERIFY, .limits = limits}));
    REQUIRE(task_read_instance(&twin, source_of(&written)));
    require_same(input, &twin.input);
    REQUIRE(task_read_report(&twin, source_of(report)));
    REQUIRE(task_verify(&twin, (struct task_hooks){0}, &verdict));
    REQUIRE(verdict.validity == VALIDITY_VALID);
    task_close(&twin);
    buffer_free(&written);
}

/* A comment in front takes JSON off the short cut of json_plain.c, and must change nothing. */
static void check_short_cut(const struct task_request *request, struct text json,
                            const struct input *input) {
    struct task twin;
    struct buffer commented = {0};
    buffer_add_text(&commented, "/**/");
    buffer_add(&commented, json.start, json.size);
    REQUIRE(task_open(&twin, request) && task_read_instance(&twin, source_of(&commented)));
    require_same(input, &twin.input);
    task_close(&twin);
    buffer_free(&commented);
}

/* The solver has tests of its own, so it is given no time. */
static bool answer_instance(struct task *task, struct buffer *reply) {
    mkp_report *report = NULL;
    struct buffer sheet = {0};
    task->options.of[OPTION_TIME_LIMIT].number = 0;
    task->options.of[OPTION_CERTIFICATE].choice = 0;
    if (!task_compute(task, (struct task_hooks){0}, &report)) return false;
    report_write_json(&task->input, report, MKP_STOP_COMPLETED, reply);
    packing_write_csv(&task->input, report, &sheet);
    check_round_trip(&task->input, reply);
    buffer_free(&sheet);
    mkp_report_free(report);
    return true;
}

static bool answer_claim(struct task *task, struct buffer *reply) {
    struct verdict verdict;
    task->options.of[OPTION_TIME_LIMIT].number = 0.01;
    if (!task_verify(task, (struct task_hooks){0}, &verdict)) return false;
    verdict_write_json(&task->input, &verdict, reply);
    return true;
}

/* Takes the query line from the bytes. The caller frees what is returned, after the request. */
static char *take_query(struct text *bytes, struct task_request *request,
                        struct task_parameter *parameters) {
    struct text line;
    if (!text_take_prefix(bytes, "?") || !text_next_line(bytes, &line)) return NULL;
    char *query = strndup(line.start, line.size);
    for (char *rest = query; rest && request->parameter_count < MOST_PARAMETERS;) {
        char *value = strsep(&rest, "&");
        const char *name = strsep(&value, "=");
        parameters[request->parameter_count++] = (struct task_parameter){name, value};
    }
    return query;
}

bool check_reader(const char *reader, struct text bytes) {
    bool verifies = strcmp(reader, "verify") == 0;
    struct task_parameter parameters[MOST_PARAMETERS];
    struct task_request request = {verifies ? TASK_VERIFY : TASK_JOB, .parameters = parameters,
                                   .limits = limits};
    char *query = take_query(&bytes, &request, parameters);
    struct source source = {bytes, NULL};
    if (strcmp(reader, "table") == 0) source.content_type = "text/csv";
    if (strcmp(reader, "benchmark") == 0) source.content_type = "text/plain";

    struct task task;
    struct buffer reply = {0};
    bool taken =
        task_open(&task, &request) &&
        (verifies ? task_read_instance_and_report(&task, source) && answer_claim(&task, &reply)
                  : task_read_instance(&task, source) && answer_instance(&task, &reply));
    if (taken && strcmp(reader, "json") == 0 && text_starts_with(bytes, "{\"") &&
        !option_given(&task.options, OPTION_CHARSET) && !option_given(&task.options, OPTION_FORMAT))
        check_short_cut(&request, bytes, &task.input);
    if (!taken) {
        REQUIRE(task.refusal.status >= 400 && task.refusal.status < 500 && task.refusal.detail[0]);
        refusal_write(&task.refusal, &reply);
    }
    require_json((struct text){reply.data, reply.size});
    task_close(&task);
    buffer_free(&reply);
    free(query);
    return taken;
}
