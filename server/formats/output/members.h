/* The members of a JSON object, for the writers of reports and instances. In each function, `lead`
 * is the JSON up to the value: ",\"gap\":". */
#ifndef MKPD_MEMBERS_H
#define MKPD_MEMBERS_H

#include "formats/request/input.h"

static inline void member_number(struct buffer *out, const char *lead, mkp_number number) {
    buffer_add_text(out, lead);
    buffer_add_number(out, number);
}

static inline void member_count(struct buffer *out, const char *lead, size_t count) {
    buffer_add_text(out, lead);
    buffer_add_count(out, count);
}

static inline void member_boolean(struct buffer *out, const char *lead, bool value) {
    buffer_add_text(out, lead);
    buffer_add_text(out, value ? "true" : "false");
}

/* NULL is written as null. */
static inline void member_string(struct buffer *out, const char *lead, const char *text) {
    buffer_add_text(out, lead);
    if (text)
        buffer_add_json_string(out, text);
    else
        buffer_add_text(out, "null");
}

/* An id keeps the type that it was sent with. */
static inline void member_id(struct buffer *out, const char *lead, const struct input *input,
                             enum entry_kind kind, size_t index) {
    const struct entries *entries = &input->entries[kind];
    const struct entry *entry = &entries->at[index];
    buffer_add_text(out, lead);
    if (!entries->by_id || !entry->id) /* the first test spares a cache miss for each item */
        buffer_add_count(out, index);
    else if (entry->id_is_text)
        buffer_add_json_string(out, input->strings.data + entry->id);
    else
        buffer_add_text(out, input->strings.data + entry->id);
}

/* The entry's rule as the member that gives it, after a comma; nothing if it has no such rule. */
void member_rule(struct buffer *out, const struct input *input, enum rule rule, size_t entry);

#endif
