/* The command line's files and messages; see console.h. */
#include "cli/console.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <wchar.h>

#include "cli/commands.h"

enum { READ_SIZE = 64 << 10, FIRST_SERVER_ERROR = 500 };

/* The columns of the character that starts the text, or -1 if it cannot be shown. */
static int character_width(const char *text, size_t size) {
    if (size == 1) return *text >= ' ' && *text <= '~' ? 1 : -1;
    static bool in_utf8;
    if (!in_utf8) in_utf8 = setlocale(LC_CTYPE, "C.UTF-8") != NULL;
    wchar_t character = 0;
    if (size == 0 || mbrtowc(&character, text, size, &(mbstate_t){0}) != size) return -1;
    bool turns_direction = (character >= 0x202a && character <= 0x202e) ||
                           (character >= 0x2066 && character <= 0x2069);
    return turns_direction ? -1 : wcwidth(character);
}

size_t console_add_shown(struct buffer *out, const char *text, size_t most_columns) {
    size_t columns = 0;
    while (*text) {
        size_t size = text_character_size(text, strnlen(text, 4));
        int width = character_width(text, size);
        const char *next = text + (size > 0 ? size : 1);
        size_t taken = width < 0 ? 1 : (size_t)width;
        if (columns + taken + (*next != '\0') > most_columns) {
            buffer_add_text(out, "\u2026");
            return columns + 1;
        }
        buffer_add(out, width < 0 ? "?" : text, width < 0 ? 1 : size);
        columns += taken;
        text = next;
    }
    return columns;
}

void console_say(const char *format, ...) {
    char message[4 * REFUSAL_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    struct buffer line = {0};
    console_add_shown(&line, message, sizeof message);
    fprintf(stderr, "mkpd: %s\n", line.failed ? "out of memory" : line.data);
    buffer_free(&line);
}

static const char *shown_path(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

int console_refuse(const char *path, const struct refusal *refusal) {
    const char *detail = refusal->detail;
    if (!path || refusal->parameter[0])
        console_say("%s", detail);
    else if (refusal->line > 0)
        console_say("%s, line %zu, column %zu: %s", shown_path(path), refusal->line,
                    refusal->column, detail);
    else if (refusal->pointer[0])
        console_say("%s, at %s: %s", shown_path(path), refusal->pointer, detail);
    else
        console_say("%s: %s", shown_path(path), detail);
    return refusal->status < FIRST_SERVER_ERROR ? EXIT_USAGE : EXIT_FAILURE;
}

static const char *content_type_of(const char *path) {
    static const char *const types[][2] = {
        {".json", "application/json"}, {".csv", "text/csv"}, {".tsv", "text/tab-separated-values"}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(types); i++)
        if (strcasecmp(extension, types[i][0]) == 0) return types[i][1];
    return "text/plain";
}

/* NULL, or why it failed. */
static const char *read_stream(FILE *stream, size_t most_bytes, struct buffer *storage) {
    while (!feof(stream)) {
        char block[READ_SIZE];
        size_t size = fread(block, 1, sizeof block, stream);
        if (ferror(stream)) return strerror(errno);
        buffer_add(storage, block, size);
        if (storage->failed || storage->size > most_bytes)
            return "it needs more memory than is allowed (--max-memory raises the limit)";
    }
    return NULL;
}

bool console_read(const char *path, size_t most_bytes, struct buffer *storage,
                  struct source *source) {
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    const char *failure = stream ? read_stream(stream, most_bytes, storage) : strerror(errno);
    if (stream && stream != stdin) fclose(stream);
    if (failure) console_say("cannot read %s: %s", shown_path(path), failure);
    *source = (struct source){{storage->data, storage->size}, content_type_of(path)};
    return !failure;
}

int console_write(struct buffer *text) {
    bool whole = !text->failed;
    if (whole && text->size > 0) fwrite(text->data, 1, text->size, stdout);
    buffer_free(text);
    if (whole) return console_finish();
    console_say("too little memory to write the result");
    return EXIT_FAILURE;
}

int console_finish(void) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return EXIT_SUCCESS;
    console_say("cannot write the result: %s", strerror(errno));
    return EXIT_FAILURE;
}
