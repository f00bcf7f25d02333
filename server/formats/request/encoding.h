/* Bytes to text, in the one place that does it. Readers see only valid UTF-8 with no byte-order
 * mark and no NUL, whose lines end in LF. */
#ifndef MKPD_ENCODING_H
#define MKPD_ENCODING_H

#include "formats/request/refusal.h"

struct decoded {
    struct text text;      /* in `storage`, or the caller's own bytes where those were clean */
    struct buffer storage; /* the caller frees it, whatever the outcome */
    bool guessed;          /* neither marked, declared nor UTF-8, so read as Windows-1252 */
};

/* A byte-order mark wins over `charset`, which is empty when none was declared. */
bool decode(struct text bytes, struct text charset, struct decoded *decoded,
            struct refusal *refusal);

#endif
