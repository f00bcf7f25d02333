/* From the bytes of a body or file to an instance: decode, tell the format, call its reader. */
#ifndef MKPD_SOURCE_H
#define MKPD_SOURCE_H

#include "formats/request/encoding.h"
#include "formats/request/input.h"
#include "formats/request/options.h"

struct source {
    struct text bytes;
    const char *content_type; /* the whole header, or NULL */
};

/* Decodes by the `charset` option, else the content type's. Refuses an empty source, and warns of a
 * guessed encoding. The caller frees decoded->storage, whatever the outcome. */
bool source_decode(struct source source, const struct options *options, struct input *input,
                   struct decoded *decoded, struct refusal *refusal);

/* Adds the instance to `input`, and any options inside it to `options`. */
bool source_read_instance(struct source source, struct input *input, struct options *options,
                          struct refusal *refusal);

#endif
