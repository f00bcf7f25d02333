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

static void write_entries(const struct input *input, enum entry_kind kind, struct buffer *out) {
    for (size_t i = 0; i < input->entries[kind].count; i++) {
        const struct entry *entry = &input->entries[kind].at[i];
        buffer_add_text(out, i > 0 ? ",{\"id\":" : "{\"id\":");
        buffer_add_json_string(out, input_id(input, kind, i, (char[NUMBER_TEXT_SIZE]){0}));
        if (kind == ENTRY_ITEM) buffer_printf(out, ",\"profit\":%s", NUMBER_TEXT(entry->profit));
        buffer_printf(out, ",\"%s\":%s,\"quantity\":%u}",
                      kind == ENTRY_ITEM ? "weight" : "capacity", NUMBER_TEXT(entry->weight),
                      entry->quantity);
    }
}

static void write_instance(const struct input *input, struct buffer *out) {
    buffer_add_text(out, "{\"items\":[");
    write_entries(input, ENTRY_ITEM, out);
    buffer_add_text(out, "],\"knapsacks\":[");
    write_entries(input, ENTRY_KNAPSACK, out);
    buffer_add_text(out, "]}");
}

static struct source source_of(const struct buffer *buffer) {
    return (struct source){{buffer->data, buffer->size}, NULL};
}

static void check_round_trip(const struct input *input, const struct buffer *report) {
    struct task twin;
    struct verdict verdict;
    struct buffer first = {0};
    struct buffer second = {0};
    write_instance(input, &first);
    REQUIRE(task_open(&twin, &(struct task_request){TASK_VERIFY, .limits = limits}));
    REQUIRE(task_read_instance(&twin, source_of(&first)));
    write_instance(&twin.input, &second);
    REQUIRE(strcmp(first.data, second.data) == 0);
    REQUIRE(task_read_report(&twin, source_of(report)));
    REQUIRE(task_verify(&twin, (struct task_hooks){0}, &verdict));
    REQUIRE(verdict.validity == VALIDITY_VALID);
    task_close(&twin);
    buffer_free(&first);
    buffer_free(&second);
}

/* A comment in front takes JSON off the short cut of json_plain.c, and must change nothing. */
static void check_short_cut(const struct task_request *request, struct text json,
                            const struct input *input) {
    struct task twin;
    struct buffer commented = {0};
    struct buffer written[2] = {0};
    buffer_add_text(&commented, "/**/");
    buffer_add(&commented, json.start, json.size);
    REQUIRE(task_open(&twin, request) && task_read_instance(&twin, source_of(&commented)));
    write_instance(input, &written[0]);
    write_instance(&twin.input, &written[1]);
    REQUIRE(strcmp(written[0].data, written[1].data) == 0);
    task_close(&twin);
    buffer_free(&commented);
    buffer_free(&written[0]);
    buffer_free(&written[1]);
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
