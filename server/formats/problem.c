/* Problem documents; see problem.h. */
#include "formats/problem.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    int status;
    const char *code;
} causes[] = {
    [PROBLEM_EMPTY_BODY] = {400, "empty_body"},
    [PROBLEM_INVALID_ENCODING] = {400, "invalid_encoding"},
    [PROBLEM_INVALID_JSON] = {400, "invalid_json"},
    [PROBLEM_INVALID_CSV] = {400, "invalid_csv"},
    [PROBLEM_INVALID_TEXT] = {400, "invalid_text"},
    [PROBLEM_TOO_LARGE] = {413, "too_large"},
    [PROBLEM_AMBIGUOUS_INPUT] = {422, "ambiguous_input"},
    [PROBLEM_UNKNOWN_FIELD] = {422, "unknown_field"},
    [PROBLEM_MISSING_FIELD] = {422, "missing_field"},
    [PROBLEM_DUPLICATE_KEY] = {422, "duplicate_key"},
    [PROBLEM_CONFLICTING_FIELDS] = {422, "conflicting_fields"},
    [PROBLEM_WRONG_TYPE] = {422, "wrong_type"},
    [PROBLEM_INVALID_NUMBER] = {422, "invalid_number"},
    [PROBLEM_NEGATIVE_NUMBER] = {422, "negative_number"},
    [PROBLEM_NUMBER_TOO_LARGE] = {422, "number_too_large"},
    [PROBLEM_TOTAL_TOO_LARGE] = {422, "total_too_large"},
    [PROBLEM_LENGTH_MISMATCH] = {422, "length_mismatch"},
    [PROBLEM_INVALID_ID] = {422, "invalid_id"},
    [PROBLEM_DUPLICATE_ID] = {422, "duplicate_id"},
    [PROBLEM_UNKNOWN_OPTION] = {422, "unknown_option"},
    [PROBLEM_INVALID_OPTION] = {422, "invalid_option"},
    [PROBLEM_LIMIT_EXCEEDED] = {422, "limit_exceeded"},
    [PROBLEM_INTERNAL_ERROR] = {500, "internal_error"},
};

/* With no `type`, RFC 9457 wants the title to be the status's own phrase. */
static const struct {
    int status;
    const char *title;
} titles[] = {
    {400, "Bad Request"},         {401, "Unauthorized"},
    {403, "Forbidden"},           {404, "Not Found"},
    {405, "Method Not Allowed"},  {406, "Not Acceptable"},
    {408, "Request Timeout"},     {409, "Conflict"},
    {413, "Content Too Large"},   {415, "Unsupported Media Type"},
    {421, "Misdirected Request"}, {422, "Unprocessable Content"},
    {429, "Too Many Requests"},   {500, "Internal Server Error"},
    {503, "Service Unavailable"}, {504, "Gateway Timeout"},
};

void problem_set(struct problem *problem, enum problem_cause cause, const char *format, ...) {
    *problem = (struct problem){.status = causes[cause].status, .code = causes[cause].code};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem->detail, sizeof problem->detail, format, arguments);
    va_end(arguments);
}

void problem_add_detail(struct problem *problem, const char *more) {
    size_t used = strlen(problem->detail);
    (void)snprintf(problem->detail + used, sizeof problem->detail - used, "%s", more);
}

bool refuse_for_library(struct problem *problem, mkp_error error) {
    switch (error) {
    case MKP_ERROR_MEMORY:
        return refuse_for_memory(problem);
    case MKP_ERROR_NUMBER_TOO_LARGE:
        return refuse(problem, PROBLEM_NUMBER_TOO_LARGE, "%s", mkp_error_text(error));
    case MKP_ERROR_TOTAL_TOO_LARGE:
        return refuse(problem, PROBLEM_TOTAL_TOO_LARGE,
                      "the profits, weights or capacities add up to more than the limit of 2^62; "
                      "use a larger unit");
    case MKP_ERROR_TOO_MANY:
        return refuse(problem, PROBLEM_LIMIT_EXCEEDED, "%s", mkp_error_text(error));
    default:
        return refuse(problem, PROBLEM_INTERNAL_ERROR, "%s", mkp_error_text(error));
    }
}

bool problem_concerns_id(const struct problem *problem) {
    return problem->code == causes[PROBLEM_INVALID_ID].code ||
           problem->code == causes[PROBLEM_DUPLICATE_ID].code;
}

bool problem_in_key(struct problem *problem, const char *key) {
    struct buffer pointer = {0};
    buffer_add_char(&pointer, '/');
    for (; *key && pointer.size < sizeof problem->pointer; key++) {
        if (*key == '~' || *key == '/')
            buffer_add_text(&pointer, *key == '~' ? "~0" : "~1");
        else
            buffer_add_char(&pointer, *key);
    }
    buffer_add_text(&pointer, problem->pointer);

    /* A pointer too long to keep gives way to its parent, which is still true. */
    if (!pointer.failed && pointer.size < sizeof problem->pointer)
        memcpy(problem->pointer, pointer.data, pointer.size + 1);
    else
        problem->pointer[0] = '\0';
    problem->has_pointer = true;
    buffer_free(&pointer);
    return false;
}

bool problem_in_element(struct problem *problem, size_t index) {
    char key[24];
    (void)snprintf(key, sizeof key, "%zu", index);
    return problem_in_key(problem, key);
}

bool problem_at_line(struct problem *problem, size_t line, size_t column) {
    problem->line = line;
    problem->column = column;
    return false;
}

bool problem_at_offset(struct problem *problem, struct text text, size_t offset) {
    text_locate(text, offset, &problem->line, &problem->column);
    return false;
}

bool problem_in_parameter(struct problem *problem, const char *name) {
    (void)snprintf(problem->parameter, sizeof problem->parameter, "%.*s", text_shown(text_of(name)),
                   name);
    return false;
}

static const char *title_of(int status) {
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        if (titles[i].status == status) return titles[i].title;
    return "Error";
}

static void write_string(struct buffer *out, const char *key, const char *value) {
    buffer_printf(out, ",\"%s\":", key);
    buffer_add_json_string(out, value);
}

void problem_write(const struct problem *problem, struct buffer *out) {
    buffer_printf(out, "{\"title\":\"%s\",\"status\":%d", title_of(problem->status),
                  problem->status);
    write_string(out, "code", problem->code);
    write_string(out, "detail", problem->detail);
    if (problem->has_pointer) write_string(out, "pointer", problem->pointer);
    if (problem->parameter[0]) write_string(out, "parameter", problem->parameter);
    if (problem->line > 0)
        buffer_printf(out, ",\"line\":%zu,\"column\":%zu", problem->line, problem->column);
    buffer_add_text(out, "}\n");
}
