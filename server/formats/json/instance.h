/* An instance in JSON, as arrays of numbers or of objects. */
#ifndef MKPD_JSON_INSTANCE_H
#define MKPD_JSON_INSTANCE_H

#include <jansson.h>

#include "formats/request/input.h"
#include "formats/request/options.h"

/* These add the instance to `input`, and its `options` member to `options`. */
bool json_parse_instance(struct text text, struct input *input, struct options *options,
                         struct refusal *refusal);
bool json_read_instance(json_t *root, struct input *input, struct options *options,
                        struct refusal *refusal);

/* An `options` object by itself. */
bool json_read_options(json_t *object, struct options *options, struct refusal *refusal);

#endif
