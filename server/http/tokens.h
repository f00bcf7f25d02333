/* The bearer tokens of --token-file. */
#ifndef MKPD_TOKENS_H
#define MKPD_TOKENS_H

#include "runtime/buffers.h"
#include "runtime/remarks.h"

struct tokens {
    struct buffer digests; /* IDENTIFIER_SIZE bytes each; empty if no token is needed */
};

/* Replaces the tokens by the file's. If it is unreadable, has a bad line or holds no token, they
 * stay as they were, and the remarks have the fault. */
bool tokens_load(struct tokens *tokens, const char *path, struct remarks *remarks);
void tokens_free(struct tokens *tokens);

size_t tokens_count(const struct tokens *tokens);
bool tokens_include(const struct tokens *tokens, const char *text);

#endif
