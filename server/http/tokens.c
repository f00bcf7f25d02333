/* One token a line. A # starts a comment at the start of a line or after a blank; inside a token it
 * is part of the token, which cutting it there would weaken.
 *
 * Tokens are kept and compared only as digests, in constant time. A remark gives a line's number,
 * and never its text.
 */
#include "http/tokens.h"

#include "formats/text/text.h"
#include "runtime/identifier.h"

#include <ctype.h>
#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdio.h>
#include <stdlib.h>

static const char blanks[] = " \t\r\n";
enum { SHORTEST_SOUND_TOKEN = 16 };

struct reading {
    const char *path;
    size_t line_number;
    struct tokens tokens;
    struct remarks *remarks;
};

static void warn(struct reading *reading, const char *doubt) {
    notes_add(&reading->remarks->warnings, "--token-file %s, line %zu: %s", reading->path,
              reading->line_number, doubt);
}

static bool is_punctuation(struct text word) {
    for (size_t index = 0; index < word.size; index++)
        if (isalnum((unsigned char)word.start[index])) return false;
    return true;
}

static void add_token(struct reading *reading, struct text word) {
    bool is_short = word.size < SHORTEST_SOUND_TOKEN;
    if (is_short && is_punctuation(word)) {
        warn(reading, "this is too short to be a token, and only punctuation, so it is ignored");
        return;
    }
    if (is_short)
        warn(reading, "this token is accepted, but too short to be safe; use 16 characters or "
                      "more, such as `openssl rand -hex 32` gives");
    if (text_starts_with(word, "//") || text_starts_with(word, ";"))
        warn(reading, "this looks like a comment, but is accepted as a token; only # starts one");
    char digest[IDENTIFIER_SIZE];
    identifier_of(word.start, word.size, digest);
    buffer_add(&reading->tokens.digests, digest, sizeof digest);
}

static bool read_line(struct reading *reading, const char *line, size_t size) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    bool is_text = strlen(line) == size;
    if (strncmp(line, byte_order_mark, 3) == 0) line += 3;
    struct text word = {line + strspn(line, blanks), 0};
    while (word.start[word.size] > ' ' && word.start[word.size] <= '~') word.size++;
    const char *rest = word.start + word.size + strspn(word.start + word.size, blanks);

    bool is_comment = *word.start == '#';
    if (!is_text || (!is_comment && *rest && *rest != '#'))
        return remark_fault(reading->remarks,
                            "--token-file %s, line %zu: a token is printable ASCII with no spaces",
                            reading->path, reading->line_number);
    if (is_comment && !*rest && !is_punctuation(word))
        warn(reading, "mkpd 0.1.0 took this for a token, and it is now a comment; a space after "
                      "the # says that this is meant");
    if (!is_comment && word.size > 0) add_token(reading, word);
    return true;
}

static bool refuse_file(struct reading *reading, int error) {
    return remark_fault(reading->remarks, "cannot read --token-file %s: %s", reading->path,
                        strerror(error));
}

static bool read_lines(struct reading *reading, FILE *file) {
    char *line = NULL;
    size_t capacity = 0;
    bool valid = true;
    for (ssize_t size; valid && (size = getline(&line, &capacity, file)) > 0;) {
        reading->line_number++;
        valid = read_line(reading, line, (size_t)size);
    }
    if (valid && !feof(file)) valid = refuse_file(reading, errno);
    if (line) explicit_bzero(line, capacity);
    free(line);
    return valid && (!reading->tokens.digests.failed || refuse_file(reading, ENOMEM));
}

bool tokens_load(struct tokens *tokens, const char *path, struct remarks *remarks) {
    struct reading reading = {.path = path, .remarks = remarks};
    FILE *file = fopen(path, "re");
    if (!file) return refuse_file(&reading, errno);
    bool valid = read_lines(&reading, file) &&
                 (tokens_count(&reading.tokens) > 0 ||
                  remark_fault(remarks, "--token-file %s holds no token", path));
    fclose(file);
    tokens_free(valid ? tokens : &reading.tokens);
    if (valid) *tokens = reading.tokens;
    return valid;
}

void tokens_free(struct tokens *tokens) { buffer_free(&tokens->digests); }

size_t tokens_count(const struct tokens *tokens) { return tokens->digests.size / IDENTIFIER_SIZE; }

bool tokens_include(const struct tokens *tokens, const char *text) {
    text += strspn(text, blanks);
    size_t size = strlen(text);
    while (size > 0 && strchr(blanks, text[size - 1])) size--;
    char digest[IDENTIFIER_SIZE];
    identifier_of(text, size, digest);
    bool found = false;
    for (size_t offset = 0; offset < tokens->digests.size; offset += sizeof digest)
        found |= gnutls_memcmp(tokens->digests.data + offset, digest, sizeof digest) == 0;
    return found;
}
