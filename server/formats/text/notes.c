/* A short list of sentences; see notes.h. */
#include "formats/text/notes.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_NOTES = 40, LONGEST_NOTE = 512 };

void notes_add(struct notes *notes, const char *format, ...) {
    if (notes->count++ > MOST_NOTES) return;
    char note[LONGEST_NOTE] = "there are more than are listed here";
    if (notes->count <= MOST_NOTES) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(note, sizeof note, format, arguments);
        va_end(arguments);
    }
    buffer_add(&notes->kept, note, strlen(note) + 1);
}

const char *notes_next(const struct notes *notes, const char *previous) {
    size_t next = previous ? (size_t)(previous - notes->kept.data) + strlen(previous) + 1 : 0;
    return next < notes->kept.size ? notes->kept.data + next : NULL;
}

void notes_write_json(const struct notes *notes, struct buffer *out) {
    buffer_add_char(out, '[');
    for (const char *note = NULL; (note = notes_next(notes, note));) {
        if (note != notes->kept.data) buffer_add_char(out, ',');
        buffer_add_json_string(out, note);
    }
    buffer_add_char(out, ']');
}

void notes_free(struct notes *notes) { buffer_free(&notes->kept); }
