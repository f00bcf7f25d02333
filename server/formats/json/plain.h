/* A short cut for the bulk of an instance. jansson's tree of a million items takes seconds and
 * 600 MiB, so arrays of items in the plainest JSON are read where they stand, and jansson gets only
 * the rest of the document. Anything less plain, or wrong, is left to jansson whole.
 */
#ifndef MKPD_JSON_PLAIN_H
#define MKPD_JSON_PLAIN_H

#include "formats/request/input.h"

/* `key` is NULL if the document has no such array. */
struct plain_array {
    const char *key;
    struct text text; /* from just after its [ */
    size_t count;
};

struct plain_items {
    struct plain_array profits, weights, objects;
};

/* Finds the arrays, and copies the document to `rest` with them emptied. False if the short cut
 * does not apply. The caller frees `rest` either way. */
bool json_plain_find(struct text text, struct plain_items *items, struct buffer *rest);

/* Adds the objects if there are any, else the weights with any profits. */
bool json_plain_read(const struct plain_items *items, struct input *input, struct refusal *refusal);

#endif
