/* Who may call: the Host and Origin checks, CORS, and bearer tokens. */
#ifndef MKPD_ACCESS_H
#define MKPD_ACCESS_H

#include "runtime/buffers.h"
#include "runtime/settings.h"

struct exchange;

struct access {
    bool loopback;         /* the daemon listens on a loopback address */
    struct buffer digests; /* of the tokens, IDENTIFIER_SIZE bytes each; empty if none is needed */
};

/* Reads one token a line. False after saying why on standard error. */
bool access_load_tokens(struct access *access, const char *path);
void access_free(struct access *access);

/* Each returns false after answering the exchange itself. */
bool access_check_site(struct exchange *exchange); /* also answers a CORS preflight */
bool access_check_token(struct exchange *exchange);

#endif
