/* Tokens are kept and compared only as digests, in constant time. */
#include "http/tokens.h"

#include "runtime/identifier.h"
#include "runtime/log.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdio.h>
#include <stdlib.h>

static const char blanks[] = " \t\r\n";

static bool add_token(struct tokens *tokens, const char *line) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strncmp(line, byte_order_mark, 3) == 0) line += 3;
    line += strspn(line, blanks);
    size_t size = 0;
    while (line[size] > ' ' && line[size] <= '~') size++;
    if (line[size + strspn(line + size, blanks)]) return false;
    if (size == 0) return true;
    char digest[IDENTIFIER_SIZE];
    identifier_of(line, size, digest);
    buffer_add(&tokens->digests, digest, sizeof digest);
    return true;
}

bool tokens_load(struct tokens *tokens, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) return complain("cannot read --token-file %s: %s", path, strerror(errno));
    char *line = NULL;
    size_t capacity = 0, line_number = 1;
    bool valid = true;
    while (getline(&line, &capacity, file) > 0 && (valid = add_token(tokens, line))) line_number++;
    if (line) explicit_bzero(line, capacity);
    free(line);
    fclose(file);
    if (!valid)
        return complain("--token-file %s, line %zu: a token is printable ASCII with no spaces",
                        path, line_number);
    return (tokens->digests.size > 0 && !tokens->digests.failed) ||
           complain("--token-file %s holds no token", path);
}

void tokens_free(struct tokens *tokens) { buffer_free(&tokens->digests); }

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
