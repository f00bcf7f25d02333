/* Growing text; see buffer.h. */
#include "formats/text/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/text/number.h"
#include "formats/text/text.h"

enum { SMALLEST_CAPACITY = 1024 };

void buffer_free(struct buffer *buffer) {
    free(buffer->data);
    *buffer = (struct buffer){0};
}

bool buffer_reserve(struct buffer *buffer, size_t extra) {
    if (buffer->failed) return false;
    if (buffer->data && buffer->capacity - buffer->size > extra) return true;
    size_t capacity = buffer->capacity ? 2 * buffer->capacity : SMALLEST_CAPACITY;
    if (capacity <= buffer->size + extra) capacity = buffer->size + extra + 1;
    char *data = realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    data[buffer->size] = '\0';
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_add_number(struct buffer *buffer, mkp_number number) {
    if (buffer_reserve(buffer, NUMBER_TEXT_SIZE))
        buffer->size += number_write(number, buffer->data + buffer->size);
}

void buffer_add_count(struct buffer *buffer, size_t count) {
    buffer_add_number(buffer, (mkp_number){(int64_t)count, 0});
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (size < 0) {
        buffer->failed = true;
        return;
    }
    buffer_add(buffer, text, (size_t)size);
    free(text);
}

static bool is_plain_in_json(char character) {
    return character >= ' ' && character <= '~' && character != '"' && character != '\\';
}

/* Adds the character at `text`, escaped if need be, and returns how many bytes it took. */
static size_t add_special(struct buffer *buffer, const char *text) {
    static const char hex[] = "0123456789abcdef";
    unsigned char byte = (unsigned char)*text;
    size_t size = text_character_size(text, strnlen(text, 4));
    if (size == 0) {
        buffer_add_text(buffer, "\\ufffd");
        return 1;
    }
    if (size > 1)
        buffer_add(buffer, text, size);
    else if (byte == '"' || byte == '\\')
        buffer_add(buffer, (char[]){'\\', *text}, 2);
    else
        buffer_add(buffer, (char[]){'\\', 'u', '0', '0', hex[byte >> 4], hex[byte & 15]}, 6);
    return size;
}

void buffer_add_json_string(struct buffer *buffer, const char *text) {
    buffer_add_char(buffer, '"');
    while (*text) {
        size_t plain = 0;
        while (is_plain_in_json(text[plain])) plain++;
        buffer_add(buffer, text, plain);
        text += plain;
        if (*text) text += add_special(buffer, text);
    }
    buffer_add_char(buffer, '"');
}
