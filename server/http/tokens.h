/* The bearer tokens of --token-file. */
#ifndef MKPD_TOKENS_H
#define MKPD_TOKENS_H

#include "runtime/buffers.h"

struct tokens {
    struct buffer digests; /* IDENTIFIER_SIZE bytes each; empty if no token is needed */
};

/* Reads one token a line. False after saying why on standard error. */
bool tokens_load(struct tokens *tokens, const char *path);
void tokens_free(struct tokens *tokens);

bool tokens_include(const struct tokens *tokens, const char *text);

#endif
