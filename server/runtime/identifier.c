/* Identifiers, from GnuTLS's generator and hash. Either fails only if the library is broken. */
#include "runtime/identifier.h"

#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>

enum { BYTE_COUNT = IDENTIFIER_SIZE / 2, SHA256_SIZE = 32 };
static const char digits[] = "0123456789abcdef";

static void spell(const unsigned char *bytes, char *identifier) {
    for (size_t index = 0; index < BYTE_COUNT; index++) {
        *identifier++ = digits[bytes[index] / 16];
        *identifier++ = digits[bytes[index] % 16];
    }
    *identifier = '\0';
}

void identifier_random(char identifier[IDENTIFIER_SIZE]) {
    unsigned char bytes[BYTE_COUNT];
    if (gnutls_rnd(GNUTLS_RND_NONCE, bytes, sizeof bytes) < 0) abort();
    spell(bytes, identifier);
}

void identifier_of(const void *data, size_t size, char identifier[IDENTIFIER_SIZE]) {
    unsigned char digest[SHA256_SIZE];
    if (gnutls_hash_fast(GNUTLS_DIG_SHA256, data, size, digest) < 0) abort();
    spell(digest, identifier);
}

bool is_identifier(const char *text, size_t size) {
    return size == IDENTIFIER_SIZE - 1 && strspn(text, digits) >= size;
}
