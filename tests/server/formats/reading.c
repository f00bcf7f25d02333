/* Reading for tests; see reading.h. */
#include "formats/reading.h"

#include <iconv.h>
#include <stdio.h>

void test_request_init(struct test_request *test, enum task_kind kind, const char *body,
                       const char *query) {
    test->request = (struct task_request){kind, body, strlen(body), .parameters = test->parameters,
                                          .limits = task_default_limits};
    snprintf(test->query, sizeof test->query, "%s", query ? query : "");
    for (char *rest = query ? test->query : NULL; rest;) {
        char *value = strsep(&rest, "&");
        const char *name = strsep(&value, "=");
        test->parameters[test->request.parameter_count++] = (struct task_parameter){name, value};
    }
}

struct buffer encoded(const char *text, const char *charset) {
    struct buffer out = {0};
    size_t left = strlen(text);
    size_t room = 4 * left + 4;
    assert_true(buffer_reserve(&out, room));
    char *end = out.data;
    iconv_t converter = iconv_open(charset, "UTF-8");
    assert_int_equal(iconv(converter, (char **)&text, &left, &end, &room), 0);
    iconv_close(converter);
    *end = '\0';
    out.size = (size_t)(end - out.data);
    return out;
}

static void describe_input(const struct input *input, struct buffer *out) {
    for (enum entry_kind kind = 0; kind < ENTRY_KINDS; kind++) {
        if (kind == ENTRY_KNAPSACK) buffer_add_char(out, '|');
        for (size_t i = 0; i < input->entries[kind].count; i++) {
            const struct entry *entry = &input->entries[kind].at[i];
            buffer_printf(out, "%s%s:", kind == ENTRY_KNAPSACK ? " " : "",
                          input_id(input, kind, i, (char[NUMBER_TEXT_SIZE]){0}));
            if (kind == ENTRY_ITEM) buffer_printf(out, "%s/", NUMBER_TEXT(entry->profit));
            buffer_add_number(out, entry->weight);
            if (entry->quantity != 1) buffer_printf(out, "x%u", entry->quantity);
            if (kind == ENTRY_ITEM) buffer_add_char(out, ' ');
        }
    }
}

static void describe_refusal(const struct refusal *refusal, struct buffer *out) {
    buffer_add_text(out, refusal->code);
    if (refusal->pointer[0]) buffer_printf(out, " at %s", refusal->pointer);
    if (refusal->parameter[0]) buffer_printf(out, " at ?%s", refusal->parameter);
    if (refusal->line) buffer_printf(out, " at %zu:%zu", refusal->line, refusal->column);
}

static void assert_read_once(const char *content_type, struct reading reading) {
    struct test_request test;
    struct task task;
    struct buffer outcome = {0};
    struct buffer said = {0};
    struct source source = {{reading.body, reading.size ? reading.size : strlen(reading.body)},
                            content_type};
    test_request_init(&test, TASK_JOB, "", reading.query);
    buffer_add_text(&said, "");
    bool read = task_open(&task, &test.request) && task_read_instance(&task, source);
    if (read) {
        describe_input(&task.input, &outcome);
        for (const char *note = NULL; (note = notes_next(&task.input.warnings, note));)
            buffer_printf(&said, "%s\n", note);
    } else {
        describe_refusal(&task.refusal, &outcome);
        buffer_add_text(&said, task.refusal.detail);
    }
    bool says = reading.says ? strstr(said.data, reading.says) != NULL : !read || said.size == 0;
    if (strcmp(outcome.data, reading.outcome) != 0 || !says)
        fail_msg("%s\nexpected: %s (%s)\n   found: %s (%s)", reading.body, reading.outcome,
                 reading.says ? reading.says : "no warning", outcome.data, said.data);
    task_close(&task);
    buffer_free(&outcome);
    buffer_free(&said);
}

/* A comment in front takes JSON off the short cut of json_plain.c, so both ways are tried. */
void assert_reading(const char *content_type, struct reading reading) {
    assert_read_once(content_type, reading);
    if (content_type || *reading.body != '{' || strstr(reading.outcome, "at 1:") ||
        strchr(reading.body, '\n'))
        return;
    struct buffer commented = {0};
    buffer_printf(&commented, "/**/%s", reading.body);
    reading.body = commented.data;
    assert_read_once(content_type, reading);
    buffer_free(&commented);
}
