/* What the daemon does with a buffer beyond writing text into it. */
#ifndef MKPD_BUFFERS_H
#define MKPD_BUFFERS_H

#include "formats/text/buffer.h"

/* Hands the memory to the caller and leaves the buffer empty. */
static inline struct buffer buffer_take(struct buffer *buffer) {
    struct buffer taken = *buffer;
    *buffer = (struct buffer){0};
    return taken;
}

/* New bytes are for the caller to fill. False when out of memory. */
static inline bool buffer_resize(struct buffer *buffer, size_t size) {
    if (size >= buffer->capacity && !buffer_reserve(buffer, size - buffer->size)) return false;
    buffer->size = size;
    buffer->data[size] = '\0';
    return true;
}

/* Replaces the content. False when out of memory. */
static inline bool buffer_set(struct buffer *buffer, const void *data, size_t size) {
    buffer_free(buffer);
    if (size > 0) buffer_add(buffer, data, size);
    return !buffer->failed;
}

#endif
