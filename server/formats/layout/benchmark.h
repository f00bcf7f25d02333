/* An instance as bare numbers, in a layout that an option gives or that their lines show. Whatever
 * else the lines could mean is named in a warning or a refusal, with the option that reads it so.
 */
#ifndef MKPD_BENCHMARK_H
#define MKPD_BENCHMARK_H

#include "formats/request/input.h"
#include "formats/request/options.h"

/* Whether the first line that is not a comment has numbers and white space, and nothing else. */
bool benchmark_starts(struct text text);

enum benchmark_likeness {
    BENCHMARK_UNLIKE,
    BENCHMARK_RAGGED, /* all numbers, in no known layout, and on lines that make no table */
    BENCHMARK_FITS
};

enum benchmark_likeness benchmark_likeness(struct text text, const struct options *options,
                                           const struct input *input);

/* `format` is FORMAT_TEXT or one that names a layout. */
bool benchmark_read(struct text text, enum format format, const struct options *options,
                    struct input *input, struct refusal *refusal);

#endif
