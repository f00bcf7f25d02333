/* Growing text. A failed allocation is remembered, so a writer checks once, at its end. */
#ifndef MKPD_BUFFER_H
#define MKPD_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "mkp.h"

/* Starts zeroed. Unless `data` is NULL, a NUL follows its `size` bytes. */
struct buffer {
    char *data;
    size_t size, capacity;
    bool failed;
};

void buffer_free(struct buffer *buffer);

/* Makes room for `extra` more bytes and the NUL. */
bool buffer_reserve(struct buffer *buffer, size_t extra);

static inline void buffer_add(struct buffer *buffer, const char *bytes, size_t size) {
    bool has_room = buffer->data && buffer->capacity - buffer->size > size;
    if (!has_room && !buffer_reserve(buffer, size)) return;
    memcpy(buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
}

static inline void buffer_add_text(struct buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

static inline void buffer_add_char(struct buffer *buffer, char character) {
    buffer_add(buffer, &character, 1);
}

/* What it holds, for a message: as much as was kept, if an allocation failed. */
static inline const char *buffer_text(const struct buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

void buffer_add_number(struct buffer *buffer, mkp_number number);
void buffer_add_count(struct buffer *buffer, size_t count);

__attribute__((format(printf, 2, 3))) void buffer_printf(struct buffer *buffer, const char *format,
                                                         ...);

/* A quoted JSON string. Bytes that are not UTF-8 become U+FFFD, so the result is always JSON. */
void buffer_add_json_string(struct buffer *buffer, const char *text);

#endif
