/* The command line's files and messages. A user's text never reaches a terminal as controls. */
#ifndef MKPD_CONSOLE_H
#define MKPD_CONSOLE_H

#include "formats/source.h"

/* One line on standard error, after "mkpd: ". */
__attribute__((format(printf, 1, 2))) void console_say(const char *format, ...);

/* Says what is wrong and where, and returns the exit status. `path` may be NULL. */
int console_refuse(const char *path, const struct refusal *refusal);

/* Reads a file, or standard input for "-", into `storage`, which the caller frees. The source's
 * content type comes from the file's name. On failure it has said why. */
bool console_read(const char *path, size_t most_bytes, struct buffer *storage,
                  struct source *source);

/* Writes and frees the text, then does as console_finish. */
int console_write(struct buffer *text);

/* Flushes standard output, and returns the exit status. */
int console_finish(void);

/* Adds as much of the text as fits in `most_columns`, with ? for what cannot be shown and an
 * ellipsis for what is cut. Returns the columns taken. */
size_t console_add_shown(struct buffer *out, const char *text, size_t most_columns);

#endif
