/* Identifiers of requests and jobs: 128 bits in hexadecimal. Safe from any thread. */
#ifndef MKPD_IDENTIFIER_H
#define MKPD_IDENTIFIER_H

#include <stdbool.h>
#include <stddef.h>

enum { IDENTIFIER_SIZE = 33 };

void identifier_random(char identifier[IDENTIFIER_SIZE]);

/* The first half of the data's SHA-256. Equal data gives equal identifiers in every release. */
void identifier_of(const void *data, size_t size, char identifier[IDENTIFIER_SIZE]);

bool is_identifier(const char *text, size_t size);

#endif
