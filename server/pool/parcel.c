/* Packs and unpacks parcels. Opening one never reads outside it, whatever it holds. */
#include "pool/parcel.h"

#include <string.h>

static void add_field(struct buffer *parcel, const char *text) {
    buffer_add(parcel, text, strlen(text) + 1);
}

void parcel_begin(struct buffer *parcel, const char *content_type) {
    add_field(parcel, content_type ? content_type : "");
}

void parcel_add_parameter(struct buffer *parcel, const char *name, const char *value) {
    add_field(parcel, name);
    add_field(parcel, value);
}

void parcel_begin_body(struct buffer *parcel) { add_field(parcel, ""); }

/* NULL when no whole field is left. */
static const char *next_field(const struct buffer *parcel, size_t *offset) {
    if (*offset >= parcel->size) return NULL;
    const char *field = parcel->data + *offset;
    *offset += strlen(field) + 1;
    return *offset <= parcel->size ? field : NULL;
}

bool parcel_open(const struct buffer *parcel, struct task_request *request,
                 struct task_parameter parameters[PARCEL_MAX_PARAMETERS]) {
    size_t offset = 0;
    size_t count = 0;
    const char *content_type = next_field(parcel, &offset);
    const char *name = next_field(parcel, &offset);
    for (; name && *name && count < PARCEL_MAX_PARAMETERS; name = next_field(parcel, &offset))
        parameters[count++] = (struct task_parameter){name, next_field(parcel, &offset)};
    if (!content_type || !name || *name) return false;

    request->content_type = *content_type ? content_type : NULL;
    request->parameters = parameters;
    request->parameter_count = count;
    request->body = parcel->data + offset;
    request->body_size = parcel->size - offset;
    return true;
}
