/* Refusals, and their problem documents; see refusal.h. */
#include "formats/request/refusal.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    int status;
    const char *code;
} causes[] = {
    [REFUSAL_EMPTY_BODY] = {400, "empty_body"},
    [REFUSAL_INVALID_ENCODING] = {400, "invalid_encoding"},
    [REFUSAL_INVALID_JSON] = {400, "invalid_json"},
    [REFUSAL_INVALID_CSV] = {400, "invalid_csv"},
    [REFUSAL_INVALID_TEXT] = {400, "invalid_text"},
    [REFUSAL_TOO_LARGE] = {413, "too_large"},
    [REFUSAL_AMBIGUOUS_INPUT] = {422, "ambiguous_input"},
    [REFUSAL_UNKNOWN_FIELD] = {422, "unknown_field"},
    [REFUSAL_MISSING_FIELD] = {422, "missing_field"},
    [REFUSAL_DUPLICATE_KEY] = {422, "duplicate_key"},
    [REFUSAL_CONFLICTING_FIELDS] = {422, "conflicting_fields"},
    [REFUSAL_WRONG_TYPE] = {422, "wrong_type"},
    [REFUSAL_INVALID_NUMBER] = {422, "invalid_number"},
    [REFUSAL_NEGATIVE_NUMBER] = {422, "negative_number"},
    [REFUSAL_NUMBER_TOO_LARGE] = {422, "number_too_large"},
    [REFUSAL_TOTAL_TOO_LARGE] = {422, "total_too_large"},
    [REFUSAL_LENGTH_MISMATCH] = {422, "length_mismatch"},
    [REFUSAL_INVALID_ID] = {422, "invalid_id"},
    [REFUSAL_DUPLICATE_ID] = {422, "duplicate_id"},
    [REFUSAL_UNKNOWN_OPTION] = {422, "unknown_option"},
    [REFUSAL_INVALID_OPTION] = {422, "invalid_option"},
    [REFUSAL_LIMIT_EXCEEDED] = {422, "limit_exceeded"},
    [REFUSAL_INTERNAL_ERROR] = {500, "internal_error"},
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

void refusal_set(struct refusal *refusal, enum refusal_cause cause, const char *format, ...) {
    *refusal = (struct refusal){.status = causes[cause].status, .code = causes[cause].code};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(refusal->detail, sizeof refusal->detail, format, arguments);
    va_end(arguments);
}

void refusal_add_detail(struct refusal *refusal, const char *more) {
    size_t used = strlen(refusal->detail);
    (void)snprintf(refusal->detail + used, sizeof refusal->detail - used, "%s", more);
}

bool refuse_for_library(struct refusal *refusal, mkp_error error) {
    switch (error) {
    case MKP_ERROR_MEMORY:
        return refuse_for_memory(refusal);
    case MKP_ERROR_NUMBER_TOO_LARGE:
        return refuse(refusal, REFUSAL_NUMBER_TOO_LARGE, "%s", mkp_error_text(error));
    case MKP_ERROR_TOTAL_TOO_LARGE:
        return refuse(
            refusal, REFUSAL_TOTAL_TOO_LARGE,
            "the profits, weights, capacities or amounts of a rule add up to more than the "
            "limit of 2^62; use a larger unit");
    case MKP_ERROR_TOO_MANY:
        return refuse(refusal, REFUSAL_LIMIT_EXCEEDED, "%s", mkp_error_text(error));
    default:
        return refuse(refusal, REFUSAL_INTERNAL_ERROR, "%s", mkp_error_text(error));
    }
}

bool refusal_concerns_id(const struct refusal *refusal) {
    return refusal->code == causes[REFUSAL_INVALID_ID].code ||
           refusal->code == causes[REFUSAL_DUPLICATE_ID].code;
}

bool refusal_in_key(struct refusal *refusal, const char *key) {
    struct buffer pointer = {0};
    buffer_add_char(&pointer, '/');
    for (; *key && pointer.size < sizeof refusal->pointer; key++) {
        if (*key == '~' || *key == '/')
            buffer_add_text(&pointer, *key == '~' ? "~0" : "~1");
        else
            buffer_add_char(&pointer, *key);
    }
    buffer_add_text(&pointer, refusal->pointer);

    /* A pointer too long to keep gives way to its parent, which is still true. */
    if (!pointer.failed && pointer.size < sizeof refusal->pointer)
        memcpy(refusal->pointer, pointer.data, pointer.size + 1);
    else
        refusal->pointer[0] = '\0';
    refusal->has_pointer = true;
    buffer_free(&pointer);
    return false;
}

bool refusal_in_element(struct refusal *refusal, size_t index) {
    char key[24];
    (void)snprintf(key, sizeof key, "%zu", index);
    return refusal_in_key(refusal, key);
}

bool refusal_at_line(struct refusal *refusal, size_t line, size_t column) {
    refusal->line = line;
    refusal->column = column;
    return false;
}

bool refusal_at_offset(struct refusal *refusal, struct text text, size_t offset) {
    text_locate(text, offset, &refusal->line, &refusal->column);
    return false;
}

bool refusal_in_parameter(struct refusal *refusal, const char *name) {
    (void)snprintf(refusal->parameter, sizeof refusal->parameter, "%.*s", text_shown(text_of(name)),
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

void refusal_write(const struct refusal *refusal, struct buffer *out) {
    buffer_printf(out, "{\"title\":\"%s\",\"status\":%d", title_of(refusal->status),
                  refusal->status);
    write_string(out, "code", refusal->code);
    write_string(out, "detail", refusal->detail);
    if (refusal->has_pointer) write_string(out, "pointer", refusal->pointer);
    if (refusal->parameter[0]) write_string(out, "parameter", refusal->parameter);
    if (refusal->line > 0)
        buffer_printf(out, ",\"line\":%zu,\"column\":%zu", refusal->line, refusal->column);
    buffer_add_text(out, "}\n");
}
