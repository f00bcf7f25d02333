/* A short list of sentences for the user. Past a few dozen they are only counted. */
#ifndef MKPD_NOTES_H
#define MKPD_NOTES_H

#include "formats/text/buffer.h"

/* Starts zeroed. */
struct notes {
    struct buffer kept; /* each followed by a NUL */
    size_t count;
};

__attribute__((format(printf, 2, 3))) void notes_add(struct notes *notes, const char *format, ...);

/* NULL gives the first, and follows the last. */
const char *notes_next(const struct notes *notes, const char *previous);

void notes_write_json(const struct notes *notes, struct buffer *out);
void notes_free(struct notes *notes);

#endif
